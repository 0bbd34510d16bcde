// A folder that a Gemini server published as it was.

import { posix } from 'node:path';
import { decodePath, isHidden, splitUrl } from '../../base/text/urls.ts';
import { gemtextLines } from '../../document/gemtext.ts';
import { titleIn } from '../../load/found-titles.ts';
import { dateNearTop } from '../reading/dates.ts';
import { filesBelow, isGemtext, isMarkdown, type OldDocument, readDocuments } from '../reading/documents.ts';
import { type DraftSite, type Importer, LATEST_POSTS } from '../reading/draft-site.ts';
import { pathEndings, reasonNotServed } from '../reading/served.ts';

interface Listed {
  date: string | undefined;
  title: string;
}

/** The link lines of a page, by the files that they lead to. */
function listedIn({ name, text }: OldDocument, names: Set<string>): [string, Listed][] {
  return gemtextLines(text).flatMap((line) => {
    const [, date, title = ''] = /^(\d{4}-\d\d-\d\d)[\s:–—-]*(.*)/.exec(line.text) ?? [];
    if (line.kind !== 'link') return [];
    const path = decodePath(splitUrl(line.url.replace(/^gemini:\/\/[^/]*/, '')).path)
      .replace(/\/$/, '/index.gmi')
      .normalize();
    const candidates = path.startsWith('/') ? pathEndings(path.split('/')) : [posix.join(posix.dirname(name), path)];
    const target = candidates.find((candidate) => names.has(candidate));
    return target ? [[target, { date, title }]] : [];
  });
}

export function readCapsule(site: DraftSite, { isAllPublic = false } = {}): void {
  const files = filesBelow(site, '').filter(([name]) => {
    const reason = isHidden(name) ? undefined : reasonNotServed(name, site);
    if (reason) site.setAside(name, reason);
    return !isHidden(name) && !reason;
  });
  const documents = readDocuments(
    site,
    files.filter(([name]) => isGemtext(name)),
  );
  const names = new Set(documents.map(({ name }) => name));
  const listings = new Map(documents.map((document) => [document, listedIn(document, names)]));
  const links = [...listings.values()].flat();
  const linked = new Set(links.map(([name]) => name));
  const listed = new Map(links.filter(([, { date }]) => date));
  const feeds = files
    .map(([name]) => name)
    .filter((name) => name.endsWith('.xml') && /<(?:feed|rss)\b/.test(site.peek(name)));
  const mentions = [
    ...feeds.map((name) => site.read(name)),
    documents.find(({ name }) => name === 'index.gmi')?.text ?? '',
  ].join('\n');
  const addresses = mentions.match(/gemini:\/\/[^\s"'<>]+/g) ?? [];
  const [base] = [...feeds, 'atom.xml', ...names].flatMap((name) =>
    addresses.filter((url) => url.endsWith(`/${name}`)).map((url) => url.slice(0, -name.length)),
  );
  for (const name of feeds) site.capsuleFeeds.set(name, { format: site.peek(name).includes('<rss') ? 'rss' : 'atom' });
  site.settings.gemini = { url: base };

  for (const document of documents) {
    const { name, fields, text } = document;
    const isList = /(?:^|\/)index\.\w+$/i.test(name) && !listed.has(name) && !fields.date;
    if (!document.header?.title) fields.title = titleIn(text, name) ?? (listed.get(name)?.title || fields.title);
    fields.permalink = { gemini: name };
    if (!isList) fields.date ??= listed.get(name)?.date ?? dateNearTop(text);
    // A text with no date and no link to it may be unfinished, so it stays a post, and becomes a draft.
    if (!fields.date && (isList || isAllPublic || linked.has(name))) document.list = 'pages';
    if (isList && !name.includes('/')) {
      Object.assign(site.settings, { title: fields.title, gemini: { url: base, homePosts: LATEST_POSTS } });
      Object.assign(fields, { id: 'index', permalink: undefined });
    } else if (isList && listings.get(document)?.some(([, { date }]) => date)) {
      site.note(name, 'this list keeps its address, but new posts appear only on the home page');
    }
  }
  // Every file keeps its address in the capsule, and the web gets a copy for the links to it.
  for (const [name] of files.filter(([one]) => !isGemtext(one) && !feeds.includes(one))) {
    for (const folder of name === 'robots.txt' ? ['static/_gemini'] : ['static/_gemini', 'static'])
      site.copy(name, `${folder}/${name}`);
  }
  site.entries.push(...documents);
}

export const gemlog: Importer = {
  kind: 'folder of gemtext',
  recognises: ({ old }) => [...old.keys()].filter(isGemtext).length > [...old.keys()].filter(isMarkdown).length,
  read: readCapsule,
};
