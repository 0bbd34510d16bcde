// Lists every file of a site, without rendering any.

import { digest } from '../../base/text/digest.ts';
import { withoutIndex } from '../../base/text/urls.ts';
import type { ListedPage, Place, Protocol } from '../../protocols/common/protocol.ts';
import { TREES } from '../../site/config/trees.ts';
import { type Entry, isFrontPage, type Post, type Site, type Tag } from '../../site/model.ts';
import { fingerprintOf } from '../dependencies/fingerprint.ts';
import { feedOutput, feedOutputs } from '../feeds/feed.ts';
import { noteJobs } from '../feeds/notes.ts';
import { type Job, type Output, pageOutput } from '../jobs/job.ts';
import type { Twins } from '../links/address-book.ts';
import { twinsOfEntry } from '../links/targets.ts';
import { addedJobs } from './added-outputs.ts';
import { staticJobs } from './file-jobs.ts';
import { redirectJobs } from './redirects.ts';

/** Mostly the very list that it was given, which then needs only one fingerprint for all trees. */
function postsIn({ tree }: Protocol, posts: readonly Post[]): readonly Post[] {
  const isIn = ({ trees }: Post): boolean => trees === TREES || trees.includes(tree);
  return posts.every(isIn) ? posts : posts.filter(isIn);
}

/** Each post's neighbours are those beside it in `list`. */
function entryJobs(list: Post[], pages: Entry[], protocols: Protocol[]): Job[] {
  const timelines = protocols.map((protocol) => ({ protocol, posts: postsIn(protocol, list), position: 0 }));
  return [...list, ...pages].map((entry) => {
    const twins = twinsOfEntry(entry, protocols);
    const handed: (Entry | undefined)[] = [entry];
    const outputs: Output[] = [];
    for (const timeline of timelines) {
      const { protocol, posts } = timeline;
      const path = twins[protocol.tree];
      if (path === undefined || (isFrontPage(entry) && path === protocol.indexFile)) continue;
      const at = entry.kind === 'post' ? timeline.position++ : -1;
      const previous = at === -1 ? undefined : posts[at + 1];
      const next = at > 0 ? posts[at - 1] : undefined;
      if (outputs.length === 0 || previous !== handed.at(-2) || next !== handed.at(-1)) handed.push(previous, next);
      const page = { kind: entry.kind, protocol, path, twins, entry, previous, next };
      const copy = protocol.plainCopyOf?.(entry) ?? path;
      outputs.push(pageOutput(page, 'entry'));
      if (copy !== path) outputs.push(pageOutput({ ...page, path: copy }, 'entry'));
    }
    return {
      id: `entry ${entry.id}`,
      origin: `${entry.kind} "${entry.id}"`,
      source: entry.source,
      entry,
      inputs: fingerprintOf(handed),
      twins,
      outputs,
    };
  });
}

type ListPlace = Exclude<Place, { kind: 'entry' }>;

function listJob(
  place: ListPlace,
  protocols: Protocol[],
  postsOf: (protocol: Protocol) => readonly Post[],
  front?: Entry,
): Job {
  const tag = place.kind === 'tag' ? place.tag : undefined;
  const lists = protocols.map((protocol) => ({ protocol, path: protocol.pathOf(place), posts: postsOf(protocol) }));
  const shown = lists.filter(({ posts }) => !tag || posts.length > 0);
  const twins: Twins = Object.fromEntries(shown.map(({ protocol, path }) => [protocol.tree, path]));
  const own = shown.filter(({ protocol }) => place.kind !== 'archive' || protocol.homePosts !== undefined);
  const name = tag ? `tag "${tag.name}"` : `the ${place.kind} page`;
  return {
    id: name,
    origin: name,
    inputs:
      lists.map(({ posts }, at) => (posts === lists[at - 1]?.posts ? '=' : fingerprintOf(posts))).join() +
      fingerprintOf([front]),
    twins,
    outputs: own.map((list) =>
      pageOutput({ kind: place.kind, twins, tag, front, ...list }, place.kind === 'home' ? 'home' : 'index'),
    ),
  };
}

function feedJob({ settings }: Site, protocols: Protocol[], all: Post[], tag?: Tag): Job {
  const place: Place = tag ? { kind: 'tag', tag } : { kind: 'home' };
  const title = tag ? `${settings.title}: ${tag.name}` : settings.title;
  const outputs: Output[] = [];
  let inputs = '';
  for (const protocol of protocols) {
    const posts = postsIn(protocol, all).slice(0, settings.feeds.items);
    if (tag && posts.length === 0) continue;
    const list = { protocol, title, language: settings.language, posts, listPath: protocol.pathOf(place) };
    for (const host of protocols) outputs.push(...feedOutputs({ ...list, host }));
    inputs += fingerprintOf(posts);
  }
  const name = tag ? `the feeds of tag "${tag.name}"` : 'the feeds';
  return { id: name, origin: name, inputs: digest(inputs), outputs };
}

function narrowedFeedJobs({ settings, posts: all }: Site, protocol: Protocol): Job[] {
  const { title, language, feeds } = settings;
  return protocol.feeds.flatMap(({ name, format, holds }) => {
    if (!holds) return [];
    const posts = postsIn(protocol, all).filter(holds).slice(0, feeds.items);
    const list = { protocol, title, language, posts, listPath: protocol.pathOf({ kind: 'home' }) };
    const origin = `the feed ${protocol.tree}/${name}`;
    return { id: origin, origin, inputs: fingerprintOf(posts), outputs: [feedOutput(list, protocol, name, format)] };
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

/** A copy is rendered as the index itself, so that it gets the same rules. */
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
  const { feeds, notes } = site.settings;
  const everything = (protocol: Protocol): readonly Post[] => postsIn(protocol, site.posts);
  const apart = notes.separate ? site.posts.filter(({ isNote }) => isNote) : [];
  const main = apart.length > 0 ? site.posts.filter(({ isNote }) => !isNote) : site.posts;
  const latest = (protocol: Protocol): readonly Post[] =>
    protocol.homePosts ? postsIn(protocol, main).slice(0, protocol.homePosts) : postsIn(protocol, main);
  const lists = [
    listJob({ kind: 'home' }, protocols, latest, site.pages.find(isFrontPage)),
    listJob({ kind: 'archive' }, protocols, everything),
    listJob({ kind: 'tags' }, protocols, () => []),
    ...[...site.tags].map(([tag, posts]) =>
      listJob({ kind: 'tag', tag }, protocols, (protocol) => postsIn(protocol, posts)),
    ),
  ];
  const added = addedJobs(site, protocols);
  const generated = [
    feedJob(site, protocols, main),
    ...protocols.flatMap((protocol) => narrowedFeedJobs(site, protocol)),
    ...noteJobs(site, protocols),
    ...lists,
    ...entryJobs(main, site.pages, protocols),
    ...entryJobs(apart, [], protocols),
    ...(feeds.tags ? [...site.tags].map(([tag, posts]) => feedJob(site, protocols, posts, tag)) : []),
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
