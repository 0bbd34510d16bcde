// Sites that are just a folder of Markdown, or of gemtext.
import { posix } from 'node:path';
import { decodePath, splitUrl } from '../base/text/urls.ts';
import { gemtextLines } from '../document/gemtext.ts';
import { titleIn } from '../load/entry-fields.ts';
import { readDate } from '../site/config/dates.ts';
import { copyResources, filesBelow, isMarkdown, type OldDocument, readDocuments } from './documents.ts';
import type { Importer } from './draft-site.ts';
import { convertTags } from './shortcodes.ts';

const isGemtext = (name: string): boolean => /\.(?:gmi|gemini)$/i.test(name);
const isHidden = (name: string): boolean => /(?:^|\/)\./.test(name);
const DATE_IN_TEXT =
  /\d{4}[-/]\d\d?[-/]\d\d?|\d\d?(?:st|nd|rd|th)? [A-Z][a-z]{2,8},? \d{4}|[A-Z][a-z]{2,8} \d\d?(?:st|nd|rd|th)?,? \d{4}/g;

/** Only a short line counts: a date in a paragraph is more likely what it is about. */
function dateNearTop(text: string): string | undefined {
  const lines = text
    .split('\n', 40)
    .filter((line) => line.trim() && !line.startsWith('=>'))
    .slice(0, 5);
  return lines
    .filter((line) => line.length < 100)
    .flatMap((line) => line.match(DATE_IN_TEXT) ?? [])
    .find((date) => typeof readDate(date) !== 'string');
}

export const markdownFolder: Importer = {
  kind: 'folder of Markdown',
  recognises: ({ old }) => [...old.keys()].some(isMarkdown),
  read(site) {
    const files = filesBelow(site, '').filter(([name]) => !isHidden(name));
    const isText = ([name]: [string, string]): boolean => isMarkdown(name) || isGemtext(name);
    const documents = readDocuments(site, files.filter(isText));
    for (const { fields, text } of documents) fields.date ??= dateNearTop(text);
    convertTags(site, documents, 'none');
    copyResources(
      site,
      files.filter((file) => !isText(file)),
      documents,
      'data',
    );
    site.entries.push(...documents);
  },
};

/** The dated link lines of a page, by the files that they lead to. */
function listedIn({ name, text }: OldDocument, names: Set<string>): [string, { date: string; title: string }][] {
  return gemtextLines(text).flatMap((line) => {
    const [, date, title = ''] = /^(\d{4}-\d\d-\d\d)[\s:–—-]*(.*)/.exec(line.text) ?? [];
    if (line.kind !== 'link' || !date) return [];
    const path = decodePath(splitUrl(line.url.replace(/^gemini:\/\/[^/]*/, '')).path)
      .replace(/\/$/, '/index.gmi')
      .normalize();
    // A path from the host's root may start with folders above this one.
    const parts = path.split('/');
    const candidates = path.startsWith('/')
      ? parts.map((_, at) => parts.slice(at).join('/'))
      : [posix.join(posix.dirname(name), path)];
    const target = candidates.find((candidate) => names.has(candidate));
    return target ? [[target, { date, title }]] : [];
  });
}

export const gemlog: Importer = {
  kind: 'folder of gemtext',
  recognises: ({ old }) => [...old.keys()].filter(isGemtext).length > [...old.keys()].filter(isMarkdown).length,
  read(site) {
    const files = filesBelow(site, '').filter(([name]) => !isHidden(name));
    const documents = readDocuments(
      site,
      files.filter(([name]) => isGemtext(name)),
    );
    const names = new Set(documents.map(({ name }) => name));
    const listings = new Map(documents.map((document) => [document, listedIn(document, names)]));
    const listed = new Map([...listings.values()].flat());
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
    const copies = feeds
      .filter((name) => !/^(?:atom|rss)\.xml$/.test(name))
      .map((name) => [name, site.peek(name).includes('<rss') ? 'rss' : 'atom']);
    Object.assign(site.settings, {
      gemini: { url: base },
      feeds: copies.length > 0 ? { copies: { gemini: Object.fromEntries(copies) } } : undefined,
    });

    for (const document of documents) {
      const { name, fields, text } = document;
      const isList = /(?:^|\/)index\.\w+$/i.test(name) && !listed.has(name) && !fields.date;
      if (!document.header?.title) fields.title = titleIn(text, name) ?? (listed.get(name)?.title || fields.title);
      fields.permalink = { gemini: name };
      if (isList) document.list = 'pages';
      else fields.date ??= listed.get(name)?.date ?? dateNearTop(text);
      if (isList && !name.includes('/')) {
        site.settings.title = fields.title;
        Object.assign(fields, { id: 'old-home', permalink: undefined });
        site.note(name, 'Triptych makes the home page, so this one comes over as the page "old-home"');
      } else if (isList && listings.get(document)?.length) {
        site.note(name, 'this list keeps its address, but new posts appear only on the home page');
      }
    }
    // Every file keeps its address in the capsule, and the web gets a copy for the links to it.
    for (const [name] of files.filter(([one]) => !isGemtext(one) && !feeds.includes(one))) {
      for (const folder of name === 'robots.txt' ? ['static/_gemini'] : ['static/_gemini', 'static'])
        site.copy(name, `${folder}/${name}`);
    }
    site.entries.push(...documents);
  },
};
