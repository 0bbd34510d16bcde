// Lists every file of a site, without rendering any.

import { groupBy } from '../../base/memoize.ts';
import { digest } from '../../base/text/digest.ts';
import { withoutIndex } from '../../base/text/urls.ts';
import type { ListedPage, PageRef, Protocol } from '../../protocols/common/protocol.ts';
import { TREES } from '../../site/config/trees.ts';
import { folderOfLanguage, isInLanguage, languageName } from '../../site/languages.ts';
import { type Entry, isFrontPage, type Post, type Site, type Tag } from '../../site/model.ts';
import { digestOfEntries } from '../dependencies/digests.ts';
import { feedOutput, feedOutputs } from '../feeds/feed.ts';
import { noteJobs } from '../feeds/notes.ts';
import { type Edition, type Job, type Output, pageOutput } from '../jobs/job.ts';
import type { TreePaths } from '../links/address-book.ts';
import { pathsOfEntry } from '../links/targets.ts';
import { addedJobs } from './added-outputs.ts';
import { staticJobs } from './file-jobs.ts';
import { redirectJobs } from './redirects.ts';

/** The posts of one tree. If that is all of them, it gives the same array, which `listJob` then hashes only once. */
function postsIn({ tree }: Protocol, posts: readonly Post[]): readonly Post[] {
  const isIn = ({ trees }: Post): boolean => trees === TREES || trees.includes(tree);
  return posts.every(isIn) ? posts : posts.filter(isIn);
}

/** A post's neighbours are of its language and, if notes are kept apart, of its kind. */
function timelinesOf({ posts, settings }: Site): Post[][] {
  const keyOf = (post: Post): string =>
    `${settings.notes.separate && post.isNote ? 'notes' : 'posts'} ${post.language.split('-', 1)}`;
  return [...groupBy(posts, keyOf).values()];
}

/** The posts of `list` are newest first, and each is linked to those beside it. */
function entryJobs(list: Entry[], protocols: Protocol[]): Job[] {
  const dated = list.filter((entry) => entry.kind === 'post');
  const timelines = protocols.map((protocol) => ({ protocol, posts: postsIn(protocol, dated), position: 0 }));
  return list.map((entry) => {
    const treePaths = pathsOfEntry(entry, protocols);
    const inputs: (Entry | undefined)[] = [entry];
    const outputs: Output[] = [];
    for (const timeline of timelines) {
      const { protocol, posts } = timeline;
      const path = treePaths[protocol.tree];
      if (path === undefined || (isFrontPage(entry) && path === protocol.indexFile)) continue;
      const at = entry.kind === 'post' ? timeline.position++ : -1;
      const previous = at === -1 ? undefined : posts[at + 1];
      const next = at > 0 ? posts[at - 1] : undefined;
      if (outputs.length === 0 || previous !== inputs.at(-2) || next !== inputs.at(-1)) inputs.push(previous, next);
      const page = { kind: entry.kind, protocol, path, treePaths, entry, previous, next };
      const copy = protocol.plainCopyOf?.(entry) ?? path;
      outputs.push(pageOutput(page, 'entry'));
      if (copy !== path) outputs.push(pageOutput({ ...page, path: copy }, 'entry'));
    }
    return {
      id: `entry ${entry.id}`,
      origin: `${entry.kind} "${entry.id}"`,
      source: entry.source,
      entry,
      inputs: digestOfEntries(inputs),
      treePaths,
      outputs,
    };
  });
}

type ListRef = Exclude<PageRef, { kind: 'entry' }>;

function listJob(
  ref: ListRef,
  protocols: Protocol[],
  postsOf: (protocol: Protocol) => readonly Post[],
  { front, edition }: { front?: Entry; edition?: Edition } = {},
): Job {
  const tag = ref.kind === 'tag' ? ref.tag : undefined;
  const { folder = '', language } = edition ?? {};
  const lists = protocols.map((protocol) => ({
    protocol,
    path: folder + protocol.pathOf(ref),
    posts: postsOf(protocol),
  }));
  const shown = lists.filter(({ posts }) => !tag || posts.length > 0);
  const treePaths: TreePaths = Object.fromEntries(shown.map(({ protocol, path }) => [protocol.tree, path]));
  const own = shown.filter(({ protocol }) => ref.kind !== 'archive' || protocol.homePosts !== undefined);
  const name = tag ? `tag "${tag.name}"` : `the ${ref.kind} page${language ? ` of the language ${language}` : ''}`;
  return {
    id: name,
    origin: name,
    inputs:
      lists.map(({ posts }, at) => (posts === lists[at - 1]?.posts ? '=' : digestOfEntries(posts))).join() +
      digestOfEntries([front]),
    treePaths,
    outputs: own.map((list) =>
      pageOutput({ kind: ref.kind, treePaths, tag, front, edition, ...list }, ref.kind === 'home' ? 'home' : 'index'),
    ),
  };
}

function feedJob({ settings }: Site, protocols: Protocol[], all: Post[], of: { tag?: Tag; edition?: Edition }): Job {
  const { tag, edition } = of;
  const { folder = '', language = settings.language } = edition ?? {};
  const ref: PageRef = tag ? { kind: 'tag', tag } : { kind: 'home' };
  const title = [settings.title, tag?.name ?? edition?.title ?? []].flat().join(': ');
  const outputs: Output[] = [];
  let inputs = '';
  for (const protocol of protocols) {
    const posts = postsIn(protocol, all).slice(0, settings.feeds.items);
    if (tag && posts.length === 0) continue;
    const list = { protocol, title, language, posts, listPath: folder + protocol.pathOf(ref) };
    for (const host of protocols) outputs.push(...feedOutputs({ ...list, host }));
    inputs += digestOfEntries(posts);
  }
  const name = `the feeds${tag ? ` of tag "${tag.name}"` : ''}${edition ? ` of the language ${language}` : ''}`;
  return { id: name, origin: name, inputs: digest(inputs), outputs };
}

/** The feeds, the home page and the archive: of the whole site, or of one language. */
function mainJobs(site: Site, protocols: Protocol[], edition?: Edition): Job[] {
  const isIn = (entry: Entry): boolean => !edition || isInLanguage(entry, edition.language);
  const all = edition ? site.posts.filter(isIn) : site.posts;
  const main = site.settings.notes.separate ? all.filter(({ isNote }) => !isNote) : all;
  const latest = (protocol: Protocol): readonly Post[] =>
    protocol.homePosts ? postsIn(protocol, main).slice(0, protocol.homePosts) : postsIn(protocol, main);
  const opensHome = (page: Entry): boolean =>
    isFrontPage(page) || (!!edition && !!page.translations?.includes('index'));
  const front = site.pages.find((page) => opensHome(page) && isIn(page));
  return [
    feedJob(site, protocols, main, { edition }),
    listJob({ kind: 'home' }, protocols, latest, { front, edition }),
    listJob({ kind: 'archive' }, protocols, (protocol) => postsIn(protocol, all), { edition }),
  ];
}

function narrowedFeedJobs({ settings, posts: all }: Site, protocol: Protocol): Job[] {
  const { title, language, feeds } = settings;
  return protocol.feeds.flatMap(({ name, format, holds }) => {
    if (!holds) return [];
    const posts = postsIn(protocol, all).filter(holds).slice(0, feeds.items);
    const list = { protocol, title, language, posts, listPath: protocol.pathOf({ kind: 'home' }) };
    const origin = `the feed ${protocol.tree}/${name}`;
    return { id: origin, origin, inputs: digestOfEntries(posts), outputs: [feedOutput(list, protocol, name, format)] };
  });
}

function extraJobs(site: Site, protocol: Protocol, lists: Job[]): Job[] {
  if (!protocol.extraFiles) return [];
  const { tree } = protocol;
  const pages: ListedPage[] = lists.flatMap(({ outputs }) =>
    outputs.filter((output) => output.tree === tree && 'page' in output),
  );
  const taken = new Set(lists.flatMap(({ outputs }) => outputs.map((output) => `${output.tree}/${output.path}`)));
  for (const entry of [...site.posts, ...site.pages]) {
    const path = protocol.pathOf({ kind: 'entry', entry });
    if (entry.trees.includes(tree) && entry.permalink) taken.add(`${tree}/${path}`);
    if (entry.trees.includes(tree) && path !== protocol.indexFile)
      pages.push({ path, modified: (entry.updated ?? entry.date)?.day });
  }
  return protocol
    .extraFiles(pages)
    .filter(({ path }) => !site.files.static.has(protocol.staticFolder + path) && !taken.has(`${tree}/${path}`))
    .map((file) => {
      const { path } = file;
      const output: Output =
        'content' in file
          ? { tree, path, role: 'feed', render: () => file.content }
          : pageOutput({ kind: file.template, protocol, path }, 'home');
      const inputs = 'content' in file ? digest(file.content) : '';
      return { id: `extra ${tree}/${path}`, origin: `the built-in ${path}`, inputs, outputs: [output] };
    });
}

/** Adds a copy of each index under the tree's `extraIndex`, rendered with the syntax of the usual index file. */
function withExtraIndexes(job: Job, protocols: Protocol[]): Job {
  const copies = job.outputs.flatMap((output) => {
    const { extraIndex, indexFile = '' } = protocols.find(({ tree }) => tree === output.tree) ?? {};
    const folder = withoutIndex(output.path, indexFile);
    return extraIndex && extraIndex !== indexFile && folder !== output.path
      ? [{ ...output, path: folder + extraIndex }]
      : [];
  });
  return { ...job, outputs: [...job.outputs, ...copies] };
}

export function planSite(site: Site, protocols: Protocol[]): Job[] {
  const { settings } = site;
  const editions = Object.entries(settings.languages).map(([language, { title = languageName(language) }]) => ({
    language,
    title,
    folder: folderOfLanguage(settings, language),
  }));
  const lists = [
    ...[undefined, ...editions].flatMap((edition) => mainJobs(site, protocols, edition)),
    listJob({ kind: 'tags' }, protocols, () => []),
    ...[...site.tags].map(([tag, posts]) =>
      listJob({ kind: 'tag', tag }, protocols, (protocol) => postsIn(protocol, posts)),
    ),
  ];
  const added = addedJobs(site, protocols);
  const generated = [
    ...lists,
    ...protocols.flatMap((protocol) => narrowedFeedJobs(site, protocol)),
    ...noteJobs(site, protocols),
    ...[...timelinesOf(site), site.pages].flatMap((list) => entryJobs(list, protocols)),
    ...(settings.feeds.tags ? [...site.tags].map(([tag, posts]) => feedJob(site, protocols, posts, { tag })) : []),
    ...protocols.flatMap((protocol) => extraJobs(site, protocol, [...lists, ...added])),
    ...added,
    ...redirectJobs(site, protocols),
  ];
  const hasExtraIndex = protocols.some(({ extraIndex }) => extraIndex);
  return [
    ...(hasExtraIndex ? generated.map((job) => withExtraIndexes(job, protocols)) : generated),
    ...staticJobs(site, protocols),
  ];
}
