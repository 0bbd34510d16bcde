// Sites that are just a folder of Markdown, or of gemtext.

import { posix } from 'node:path';
import { decodePath, splitUrl } from '../../base/text/urls.ts';
import { gemtextLines } from '../../document/gemtext.ts';
import { stemOf } from '../../load/entry-fields.ts';
import { titleIn } from '../../load/found-titles.ts';
import { dateNearTop } from '../reading/dates.ts';
import {
  asList,
  copyResources,
  filesBelow,
  holdBack,
  isMarkdown,
  matcherFor,
  type OldDocument,
  readDocuments,
  readSettings,
} from '../reading/documents.ts';
import type { DraftSite, Importer } from '../reading/draft-site.ts';
import { withoutObsidianComments } from '../reading/markdown-extras.ts';
import { reasonNotServed } from '../reading/served.ts';
import { convertTags } from '../reading/shortcodes.ts';

const isGemtext = (name: string): boolean => /\.(?:gmi|gemini)$/i.test(name);
const isHidden = (name: string): boolean => /(?:^|\/)\./.test(name);
const ABOUT_THE_PROJECT = /(?:^|\/)(?:README|LICEN[CS]E|CONTRIBUTING|CHANGELOG)\.md$/;
// Files by which generators that we cannot read are known.
const OTHER_GENERATOR =
  /^(?:(?:astro|gatsby|next|nuxt|svelte|docusaurus|quartz)[.-]config\.\w+|mkdocs\.ya?ml|book\.toml|conf\.py|site\.hs|config\.rb|_quarto\.yml|nanoc\.yaml|haunt\.scm|_config\.ts|[\w-]+\.lektorproject)$/;

/** A vault's aliases are names, not addresses. Where some notes ask to be published, the others do not. */
function placeInVault(site: DraftSite, documents: OldDocument[]): void {
  const asks = ({ header = {} }: OldDocument): boolean =>
    /^(?:true|yes)$/i.test(String(header.publish ?? header['dg-publish']));
  const isExcluded = matcherFor(readSettings(site, '.obsidian/publish')?.excluded);
  const isChoosy = documents.some(asks);
  for (const document of documents) {
    const { fields, header, name } = document;
    Object.assign(fields, {
      redirectFrom: undefined,
      aliases: [stemOf(name), ...asList(header?.aliases).map(String)],
    });
    if (isChoosy && !asks(document)) holdBack(site, document, 'it does not say publish: true, as other notes do');
    if (isExcluded(name) && !asks(document)) holdBack(site, document, 'Obsidian Publish excluded its folder');
    if (asks(document) && !fields.date) document.list = 'pages';
  }
}

export const markdownFolder: Importer = {
  kind: 'folder of Markdown',
  recognises: ({ old }) => [...old.keys()].some((name) => isMarkdown(name) && !ABOUT_THE_PROJECT.test(name)),
  read(site) {
    const isVault = [...site.old.keys()].some((name) => /^\.(?:obsidian|trash)\//.test(name));
    const isTemplate = matcherFor(readSettings(site, '.obsidian/templates')?.folder);
    const files = filesBelow(site, '').filter(([name]) => !isHidden(name) && !isTemplate(name));
    const isText = ([name]: [string, string]): boolean => isMarkdown(name) || isGemtext(name);
    // A vault may come without its settings. There `100%%` or `%%d` opens no comment.
    const hasComments = (text: string): boolean => isVault || /(?<!\S)%%.*%%(?![\p{L}\p{N}])/su.test(text);
    const prepare = (text: string): string => (hasComments(text) ? withoutObsidianComments(text) : text);
    const documents = readDocuments(site, files.filter(isText), prepare);
    for (const document of documents) {
      document.fields.date ??= dateNearTop(document.text);
      if (/(?:^|\/)_?(?:drafts?|private)\//i.test(document.from)) holdBack(site, document, 'its folder is for drafts');
    }
    if (isVault) placeInVault(site, documents);
    site.unknownGenerator = [...site.old.keys()].find((name) => OTHER_GENERATOR.test(name));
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
