import { memoize } from '../base/memoize.ts';
import { compareText } from '../base/text/clean.ts';
import type { Collection } from '../site/config/feature-schema.ts';
import type { EntryInfo, PageOutput, Plugin } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import type { Tree } from '../site/config/trees.ts';
import { dictionaries } from '../site/languages.ts';
import { folderOfCollection, folderOfGroup } from '../site/tags.ts';

/** `it.data` in a collection's template. Its paths are for `it.href`. */
export interface CollectionData {
  /** On the first page of a grouped collection. */
  groups?: { name: string; path: string; count: number }[];
  /** On a group's pages. */
  parent?: { title: string; path: string };
  page?: number;
  pageCount?: number;
  previousPath?: string;
  nextPath?: string;
}

function groupNames(post: EntryInfo, groupBy: NonNullable<Collection['groupBy']>): string[] {
  const fields: Record<string, unknown> = { ...post.extra, ...post, year: post.date?.slice(0, 4) };
  const value = typeof groupBy === 'function' ? groupBy(post) : fields[groupBy];
  return [
    ...new Set(
      [value ?? []]
        .flat()
        .map((name) => String(name).trim())
        .filter(Boolean),
    ),
  ];
}

function listPages(
  tree: Tree,
  path: string,
  title: string,
  posts: EntryInfo[],
  collection: Collection,
  parent?: CollectionData['parent'],
): PageOutput[] {
  const { perPage = Math.max(1, posts.length), feeds, template } = collection;
  const ids = posts.map(({ id }) => id);
  const pageCount = Math.max(1, Math.ceil(ids.length / perPage));
  const pathOf = (page: number): string | undefined =>
    page < 1 || page > pageCount ? undefined : page === 1 ? path : `${path}page-${page}/`;
  return Array.from({ length: pageCount }, (_, index) => {
    const data: CollectionData = {
      parent,
      page: index + 1,
      pageCount,
      previousPath: pathOf(index),
      nextPath: pathOf(index + 2),
    };
    return {
      tree,
      path: pathOf(index + 1) ?? path,
      title,
      template,
      data,
      posts: ids.slice(index * perPage, (index + 1) * perPage),
      feed: feeds && index === 0 ? ids : undefined,
    };
  });
}

function pagesOf(name: string, collection: Collection, tree: Tree, all: EntryInfo[]): PageOutput[] {
  const { title = name, filter, sort, groupBy, template } = collection;
  const path = folderOfCollection(name, collection);
  const posts = all.filter((post) => post.trees.includes(tree) && (!filter || filter(post)));
  if (sort) posts.sort(sort);
  if (!groupBy) return listPages(tree, path, title, posts, collection);

  const groups = new Map<string, { name: string; posts: EntryInfo[] }>();
  for (const post of posts) {
    for (const groupName of groupNames(post, groupBy)) {
      const folder = folderOfGroup(path, groupName);
      const group = memoize(groups, folder, () => ({ name: groupName, posts: [] }));
      if (group.posts.at(-1) !== post) group.posts.push(post);
    }
  }
  const sorted = [...groups].sort(([a], [b]) => (groupBy === 'year' ? compareText(b, a) : compareText(a, b)));
  const data: CollectionData = {
    groups: sorted.map(([folder, group]) => ({ name: group.name, path: folder, count: group.posts.length })),
  };
  return [
    { tree, path, title, template, data },
    ...sorted.flatMap(([folder, group]) =>
      listPages(tree, folder, group.name, group.posts, collection, { title, path }),
    ),
  ];
}

export function collectionPages(collections: Record<string, Collection>): Plugin {
  const all = Object.entries(collections);
  return {
    name: 'A collection',
    menu: all.map(([name, collection]) => ({
      path: folderOfCollection(name, collection),
      label: collection.title ?? name,
    })),
    outputs: ({ trees, posts }) =>
      all.flatMap(([name, collection]) => trees.flatMap((tree) => pagesOf(name, collection, tree, posts))),
  };
}

const NOTES_PATH = 'all-notes/';

/** A list and feeds for the notes, on a site that keeps them out of its home pages. */
export function notesList(settings: Settings, notes: Set<string>): Plugin {
  const title = dictionaries(settings)(settings.language).shortPosts;
  return {
    name: 'The list of notes',
    menu: [{ path: NOTES_PATH, label: title }],
    outputs({ trees, posts }) {
      const ids = posts.map(({ id }) => id).filter((id) => notes.has(id));
      const templateIn = (tree: string): string => (tree === 'html' ? 'notes-list' : 'collection');
      return trees.map((tree) => ({
        tree,
        path: NOTES_PATH,
        title,
        template: templateIn(tree),
        data: {},
        posts: ids,
        feed: ids,
      }));
    },
  };
}
