import type { Plugin } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { dictionaries } from '../site/dictionaries.ts';

const PATH = 'all-notes/';

/** A list and feeds for the notes, on a site that keeps them out of its home pages. */
export function notesList(settings: Settings, notes: Set<string>): Plugin {
  const title = dictionaries(settings)(settings.language).shortPosts;
  return {
    name: 'The list of notes',
    menu: [{ path: PATH, label: title }],
    outputs({ trees, posts }) {
      const ids = posts.map(({ id }) => id).filter((id) => notes.has(id));
      const templateIn = (tree: string): string => (tree === 'html' ? 'notes-list' : 'collection');
      return trees.map((tree) => ({
        tree,
        path: PATH,
        title,
        template: templateIn(tree),
        data: {},
        posts: ids,
        feed: ids,
      }));
    },
  };
}
