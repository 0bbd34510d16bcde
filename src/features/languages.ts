import type { Plugin } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { languageName } from '../site/dictionaries.ts';

/** An index and feeds for each language that the site lists. */
export function languagePages(languages: Settings['languages'], notesApart: Set<string>): Plugin {
  const all = Object.entries(languages).map(
    ([language, { title = languageName(language), path = language.toLowerCase() }]) => ({
      language,
      title,
      path: path.replace(/\/?$/, '/'),
    }),
  );
  return {
    name: 'Languages',
    menu: all.map(({ path, title }) => ({ path, label: title })),
    outputs: ({ posts }) =>
      all.map((page) => {
        const ids = posts
          .filter(({ id, language }) => `${language}-`.startsWith(`${page.language}-`) && !notesApart.has(id))
          .map(({ id }) => id);
        return { ...page, template: 'collection', data: {}, posts: ids, feed: ids };
      }),
  };
}
