// Settles every clash over an address, by one rule: a text comes before a page that we make, that before a copied
// file, and that before a redirect. Only the pages that no setting can move come before a text.

import { decodePath, encodePath, staysInside } from '../base/text/urls.ts';
import type { Fields } from '../load/entry-fields.ts';
import { protocolsOf } from '../protocols/all.ts';
import { fileAt, type Protocol } from '../protocols/common/protocol.ts';
import type { Job } from '../render/jobs/job.ts';
import { AddressBook } from '../render/links/address-book.ts';
import { planSite } from '../render/plan/plan.ts';
import type { PerTree, Tree } from '../site/config/trees.ts';
import { folderOfLanguage } from '../site/languages.ts';
import type { Entry, Site } from '../site/model.ts';
import { folderOfCollection, groupByTag, slugOf } from '../site/tags.ts';
import { fileContenders } from './copied-files.ts';
import { fieldsIn } from './reading/documents.ts';
import { type Contender, type DraftEntry, type DraftSite, RANKS } from './reading/draft-site.ts';

const MOST_ROUNDS = 20;

function textContender(site: DraftSite, draft: DraftEntry, { outputs, entry }: Job): Contender {
  const { fields, from, name } = draft;
  return {
    rank: entry?.draft ? 'draft' : 'text',
    origin: from,
    outputs,
    giveWay({ tree, path }, rival) {
      site.note(from, `its address, ${path}, is taken by ${rival}, so it gets another`);
      if (entry?.permalink?.[tree] !== undefined) fields.permalink = undefined;
      else Object.assign(fields, { id: freeId(site, String(fields.id)), source: name });
    },
  };
}

function freeId(site: DraftSite, id: string): string {
  const longer = `${id}-2`;
  return site.entries.some(({ fields }) => String(fields.id).toLowerCase() === longer.toLowerCase())
    ? freeId(site, longer)
    : longer;
}

/** Gives a function that changes the setting from which one of our pages has its path, if there is one. */
function moverOf(site: DraftSite, { settings }: Site, job: Job, tree: Tree, path: string): (() => void) | undefined {
  const copies = { html: site.feeds, gemini: site.capsuleFeeds, gopher: undefined }[tree];
  if (copies?.has(path) && settings.feeds.copies[tree]?.[path]) return (): void => void copies.delete(path);
  const folders = [
    ...Object.keys(settings.languages).map((key) => ['languages', key, folderOfLanguage(settings, key)] as const),
    ...Object.entries(settings.collections).map(
      ([key, one]) => ['collections', key, folderOfCollection(key, one)] as const,
    ),
  ];
  const [setting, key, folder] = folders.find(([, , one]) => path.startsWith(one)) ?? [];
  if (setting && key && folder) {
    const named = fieldsIn(site.settings, setting);
    const given = Object.keys(named).find((one) => one.toLowerCase() === key.toLowerCase()) ?? key;
    return (): void => void Object.assign(fieldsIn(named, given), { path: `all-${folder}` });
  }
  const tag = `all-${settings.permalinks[tree]?.tag ?? 'tags/:tag/'}`;
  const isTagPage = job.outputs.some((output) => 'page' in output && output.page.kind === 'tag');
  return isTagPage
    ? (): void => void Object.assign(fieldsIn(fieldsIn(site.settings, 'permalinks'), tree), { tag })
    : undefined;
}

/** The texts and our own pages, as a build would plan them. */
function plannedContenders(site: DraftSite, loaded: Site, protocols: Protocol[]): Contender[] {
  const drafts = new Map(site.entries.map((draft) => [`data/${draft.name}`, draft]));
  // A build leaves out a page such as robots.txt where static/ has one.
  const copied = [...site.files.keys()].filter((name) => name.startsWith('static/'));
  const listing = new Map([
    ...loaded.files.static,
    ...copied.map((name) => [name.slice('static/'.length), ''] as const),
  ]);
  return planSite({ ...loaded, files: { ...loaded.files, static: listing } }, protocols).flatMap((job): Contender[] => {
    const draft = job.entry && drafts.get(job.entry.source);
    if (draft) return [textContender(site, draft, job)];
    if (site.files.has(job.source ?? '')) return [];
    return job.outputs.map((output): Contender => {
      const move = moverOf(site, loaded, job, output.tree, output.path);
      const isFeedCopy = output.role === 'feed' && site.feeds.has(output.path);
      return {
        rank: !move ? 'fixed page' : isFeedCopy ? 'old feed' : 'page',
        origin: job.origin,
        outputs: [output],
        giveWay({ path }, rival) {
          site.note(undefined, `${path} is taken by ${rival}, so ${job.origin} gives way`);
          move?.();
        },
      };
    });
  });
}

/** Gives whether all of them got their addresses. */
function shareOut(contenders: Contender[], book: AddressBook): boolean {
  let isSettled = true;
  for (const contender of contenders.toSorted((a, b) => RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank))) {
    for (const output of contender.outputs) {
      const rival = book.tryToAdd(output.tree, output.path, contender);
      if (!rival) continue;
      contender.giveWay(output, rival.origin);
      isSettled = false;
      break;
    }
  }
  return isSettled;
}

function settleRedirects(
  site: DraftSite,
  entries: Map<DraftEntry, Entry>,
  loaded: Site,
  protocols: Protocol[],
  book: AddressBook,
): void {
  const web = protocols.find(({ tree }) => tree === 'html') as Protocol;
  const rivalFor = (protocol: Protocol, path: string, origin: string): string | undefined =>
    book.tryToAdd(protocol.tree, fileAt(path, protocol), { origin, outputs: [] })?.origin;

  for (const [{ fields, from }, { redirectFrom }] of entries) {
    const kept = (Array.isArray(redirectFrom) ? [] : (redirectFrom?.html ?? [])).filter((path) => {
      const rival = rivalFor(web, path, from);
      if (rival && rival !== from) site.note(from, `its old address, ${path}, is taken by ${rival}`);
      return !rival;
    });
    fields.redirectFrom = kept.length > 0 ? { html: kept.map((path) => path.replaceAll('%', '%25')) } : undefined;
  }

  const published = loaded.posts.filter(({ draft }) => !draft);
  const tags = new Map([...groupByTag(published).keys()].map((tag) => [tag.slug.toLowerCase(), tag]));
  const redirects: PerTree<Record<string, string>> = {};
  for (const [tree, from, to] of site.redirects) {
    const protocol = protocols.find((one) => one.tree === tree) as Protocol;
    const tag = typeof to === 'string' ? undefined : tags.get(slugOf(to.tag).toLowerCase());
    const target = typeof to === 'string' ? to : tag && encodePath(protocol.pathOf({ kind: 'tag', tag }));
    if (target && staysInside(from.replace(/\/$/, '')) && !rivalFor(protocol, decodePath(from), `the redirect ${from}`))
      redirects[tree] = Object.assign(redirects[tree] ?? {}, { [from]: target });
  }
  if (Object.keys(redirects).length > 0) site.settings.redirects = redirects;
}

/** An entry need not name the address or the feed id that it would get anyway. */
function dropWhatIsUsual(fields: Fields, entry: Entry, protocols: Protocol[]): void {
  for (const { tree, pathOf, absoluteUrl } of protocols) {
    const path = pathOf({ kind: 'entry', entry });
    if (tree === 'html' && fields.feedId === absoluteUrl(path)) delete fields.feedId;
    const isUsual = path === pathOf({ kind: 'entry', entry: { ...entry, permalink: undefined } });
    if (isUsual && Object.keys(entry.permalink ?? {}).join() === tree) delete fields.permalink;
  }
}

/** `load` reads the new site as it stands, drafts included. */
export async function settleAddresses(
  site: DraftSite,
  entries: Map<DraftEntry, Entry>,
  load: () => Promise<Site>,
): Promise<void> {
  for (const { fields } of site.entries) fields.redirectFrom = undefined;
  // What gives way may meet another rival at its new address.
  for (let round = 1; ; round++) {
    const loaded = await load();
    const protocols = protocolsOf(loaded.settings);
    const book = new AddressBook();
    if (!shareOut(plannedContenders(site, loaded, protocols), book) && round < MOST_ROUNDS) continue;
    const isSettled = shareOut(fileContenders(site, protocols), book);
    // A file that gave way may have kept one of our pages out of the plan.
    if (!isSettled && round < MOST_ROUNDS) continue;
    settleRedirects(site, entries, loaded, protocols, book);
    const bySource = new Map([...loaded.posts, ...loaded.pages].map((entry) => [entry.source, entry]));
    for (const { fields, name } of site.entries)
      dropWhatIsUsual(fields, bySource.get(`data/${name}`) as Entry, protocols);
    return;
  }
}
