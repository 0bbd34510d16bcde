import { memoize } from '../base/memoize.ts';
import { compareText } from '../base/text/clean.ts';
import type { Tree } from './config/trees.ts';
import type { Post, Tag } from './model.ts';

const UNSERVABLE = /[/\\?#%;:*"<>|]|^\.|\.(?=\.|$)/g;

/** Spells a name for use in an address. Escaping, rather than dropping, keeps `C` and `C#` apart. */
export function slugOf(name: string): string {
  if (/^[\w-]*$/.test(name)) return name;
  return name
    .normalize()
    .replace(/\s+/g, '-')
    .replace(UNSERVABLE, (character) => `_${character.charCodeAt(0).toString(16)}`);
}

export function folderOfCollection(name: string, { path = slugOf(name) }: { path?: string }): string {
  return path.replace(/\/?$/, '/');
}

export function folderOfGroup(collectionFolder: string, name: string): string {
  return `${collectionFolder}${slugOf(name).toLowerCase()}/`;
}

export function tagNamed(name: string): Tag {
  return { name, slug: slugOf(name) };
}

/**
 * Groups posts (newest first) by tag, and makes each post share its group's Tag.
 * The oldest post's spelling wins, so that a new post never moves a tag's address.
 */
export function groupByTag(posts: Post[]): Map<Tag, Post[]> {
  const groups = new Map<string, [Tag, Post[]]>();
  for (const post of posts.toReversed()) {
    const spelled = post.tags;
    post.tags = [];
    for (const tag of spelled) {
      const key = tag.slug.toLowerCase();
      const group = memoize(groups, key, (): [Tag, Post[]] => [tag, []]);
      if (group[1].at(-1) === post) continue;
      group[1].push(post);
      post.tags.push(group[0]);
    }
  }
  const sorted = [...groups].sort(([a], [b]) => compareText(a.normalize('NFD'), b.normalize('NFD')));
  return new Map(sorted.map(([, [tag, tagged]]) => [tag, tagged.reverse()]));
}

export function hasTags(posts: Post[], tree: Tree): boolean {
  return posts.some(({ tags, trees }) => tags.length > 0 && trees.includes(tree));
}
