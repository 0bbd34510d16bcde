// Shares out the new site's addresses: its own pages first, then entries, static files and redirects.

import { decodePath, encodePath, staysInside } from '../base/text/urls.ts';
import { protocolsOf } from '../protocols/all.ts';
import { fileAt, type Protocol } from '../protocols/common/protocol.ts';
import { AddressBook } from '../render/links/address-book.ts';
import { STYLE_SOURCE } from '../site/config/feature-schema.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import type { PerTree, Tree } from '../site/config/trees.ts';
import { type Entry, isFrontPage, type Post } from '../site/model.ts';
import { groupByTag, slugOf } from '../site/tags.ts';
import type { DraftEntry, DraftSite } from './reading/draft-site.ts';

type TryToTake = (tree: Tree, path: string, origin: string) => string | undefined;

function settleEntry(
  site: DraftSite,
  { fields, from }: DraftEntry,
  entry: Entry,
  protocols: Protocol[],
  tryToTake: TryToTake,
): void {
  for (const protocol of isFrontPage(entry) ? [] : protocols) {
    const { tree, pathOf } = protocol;
    const [path, usual] = [entry, { ...entry, permalink: undefined }].map((one) =>
      pathOf({ kind: 'entry', entry: one }),
    ) as [string, string];
    const rival = tryToTake(tree, path, from);
    if (rival && path !== usual) tryToTake(tree, usual, from);
    if (rival) site.note(from, `its old address, ${path}, is taken by ${rival}`);
    if (tree === 'html' && !rival && fields.feedId === protocol.absoluteUrl(path)) delete fields.feedId;
    if (entry.permalink?.[tree] !== undefined && (rival || path === usual)) delete fields.permalink;
  }
}

function settleStaticFiles(site: DraftSite, tryToTake: TryToTake): void {
  for (const name of [...site.files.keys()]) {
    const [, tree = 'html', path] = /^static\/(?:_(gemini|gopher)\/)?(.*)/s.exec(name) ?? [];
    if (path === undefined) continue;
    const rival = tryToTake(tree as Tree, path, name);
    if (rival) site.withdraw(name, `its address is taken by ${rival}`);
    else if (tree === 'html' && STYLE_SOURCE.test(name))
      site.withdraw(name, 'Triptych would compile this stylesheet', 'To have it compiled, move it to static/.');
  }
}

export function settleAddresses(site: DraftSite, entries: Map<DraftEntry, Entry>, settings: Settings): void {
  const protocols = protocolsOf(settings);
  const book = new AddressBook();
  const tryToTake: TryToTake = (tree, path, origin) => book.tryToAdd(tree, path, { origin, outputs: [] })?.origin;
  const posts = [...entries.values()]
    .filter((entry): entry is Post => entry.kind === 'post' && !entry.draft)
    .sort((a, b) => b.date.time - a.date.time);
  const spellings = new Set(posts.flatMap(({ tags }) => tags.map(({ name }) => name)));
  const tags = new Map([...groupByTag(posts).keys()].map((tag) => [tag.slug.toLowerCase(), tag]));
  for (const name of spellings) {
    const kept = tags.get(slugOf(name).toLowerCase())?.name;
    if (kept !== name)
      site.note(undefined, `the tags "${name}" and "${kept}" are now one, at the address of "${kept}"`);
  }

  for (const { tree, pathOf, feeds, indexFile } of protocols) {
    const lists = [
      ...(['home', 'archive', 'tags'] as const).map((kind) => pathOf({ kind })),
      ...[...tags.values()].map((tag) => pathOf({ kind: 'tag', tag })),
    ];
    const added = [...Object.keys(settings.languages), ...Object.keys(settings.collections)].map((name) =>
      fileAt(`${name}/`, { indexFile }),
    );
    for (const path of [...lists, ...added, ...feeds.map(({ name }) => name)])
      tryToTake(tree, path, "one of Triptych's own pages");
  }
  const publishedFirst = [...entries].sort(([, a], [, b]) => Number(a.draft) - Number(b.draft));
  for (const [draft, entry] of publishedFirst) settleEntry(site, draft, entry, protocols, tryToTake);
  settleStaticFiles(site, tryToTake);

  const [web] = protocols.filter(({ tree }) => tree === 'html');
  for (const [{ fields, from }, { redirectFrom }] of publishedFirst) {
    const paths = web && redirectFrom && !Array.isArray(redirectFrom) ? (redirectFrom.html ?? []) : [];
    const kept = paths.filter((path) => {
      const rival = tryToTake('html', fileAt(path, web as Protocol), from);
      if (rival && rival !== from) site.note(from, `its old address, ${path}, is taken by ${rival}`);
      return !rival;
    });
    fields.redirectFrom = kept.length > 0 ? { html: kept.map((path) => path.replaceAll('%', '%25')) } : undefined;
  }

  const redirects: PerTree<Record<string, string>> = {};
  for (const [tree, from, to] of site.redirects) {
    const protocol = protocols.find((one) => one.tree === tree);
    const tag = typeof to === 'string' ? undefined : tags.get(slugOf(to.tag).toLowerCase());
    const target = typeof to === 'string' ? to : tag && protocol && encodePath(protocol.pathOf({ kind: 'tag', tag }));
    if (
      !protocol ||
      !target ||
      !staysInside(from.replace(/\/$/, '')) ||
      tryToTake(tree, fileAt(decodePath(from), protocol), from)
    )
      continue;
    redirects[tree] = Object.assign(redirects[tree] ?? {}, { [from]: target });
  }
  if (Object.keys(redirects).length > 0) site.settings.redirects = redirects;
}
