// A folder that a Gopher server published as it was. Every file keeps its selector.

import { posix } from 'node:path';
import { memoize } from '../../base/memoize.ts';
import { encodePath, isHidden, withoutExtension } from '../../base/text/urls.ts';
import { dateInPath, stemOf, withoutDatePrefix } from '../../load/entry-fields.ts';
import { type Item, itemUrl } from '../../protocols/gopher/items.ts';
import { isMenuFile, type MenuLine, readMenu } from '../../protocols/gopher/read-menu.ts';
import { dateNearTop } from '../reading/dates.ts';
import { ABOUT_THE_PROJECT, asList, fieldsIn, filesBelow, isMarkdown, readDocuments } from '../reading/documents.ts';
import { type DraftSite, type Importer, LATEST_POSTS } from '../reading/draft-site.ts';
import { pathEndings, reasonNotServed } from '../reading/served.ts';

const HERE = { type: '1', selector: '/', host: '', port: '70' };

/** The file that an item leads to. */
function fileOf({ item }: MenuLine, site: DraftSite): string | undefined {
  return pathEndings(item?.selector.split('/') ?? []).find((name) => site.old.has(name));
}

/** The address under which a line finds that file. It is empty if the line names no host. */
function baseOf({ item }: MenuLine, file: string): string {
  return item?.host ? itemUrl({ ...item, type: '1', selector: item.selector.slice(0, -file.length) }) : '';
}

/** A friend's hole may have an about.txt too, so the hole's own address is the one that most of its files are under. */
function ownBase(lines: MenuLine[], site: DraftSite): string {
  const filesUnder = new Map([['', new Set<string>()]]);
  for (const line of lines) {
    const file = fileOf(line, site);
    if (file) memoize(filesUnder, baseOf(line, file), () => new Set()).add(file);
  }
  return [...filesUnder].sort(([, a], [, b]) => b.size - a.size)[0]?.[0] ?? '';
}

function ownFileOf(line: MenuLine, site: DraftSite, base: string): string | undefined {
  const file = fileOf(line, site);
  return file && ['', base].includes(baseOf(line, file)) ? file : undefined;
}

// Such a line tells the server to do something, and is not shown: #comment, -hidden, =included, *, ~ and %.
const DIRECTIVE = /^[#=*~%-](?![#=*~%-])/;

/** Where an item of the front menu leads: to a path, if that is in this hole and tells the item's type. */
function addressOf(item: Item, site: DraftSite, base: string): string {
  const url = itemUrl(
    item.host || !base ? item : { ...item, host: new URL(base).hostname, port: new URL(base).port || '70' },
  );
  const isOwn = !item.host || (base !== '' && url.replace(/^(gopher:\/\/[^/]*)\/./, '$1/1').startsWith(base));
  if (!isOwn || item.selector.includes('URL:') || (item.type === '7' && base)) return url;
  const parts = item.selector.split('/').filter(Boolean);
  const path =
    pathEndings(parts).find((one) => site.old.has(one) || filesBelow(site, one).length > 0) ?? parts.join('/');
  const isKept = [path, `${path}/gophermap`, `${path}/index.gph`].some((name) => site.old.has(name));
  const gopher = fieldsIn(site.settings, 'gopher');
  const own = item.type === '1' && path && !site.old.has(path) ? `${path}/` : path;
  if (!isKept && path) gopher.serverPaths = [...asList(gopher.serverPaths), own];
  return `/${encodePath(own)}`;
}

/** The old front menu as gemtext: its words as they were laid out, and its items between them. */
function frontPageOf(lines: MenuLine[], site: DraftSite, base: string): string {
  const page: string[] = [];
  let words: string[] = [];
  const endWords = (): void => {
    const block = words.join('\n').replace(/^```/gm, ' ```');
    if (block.trim()) page.push('```', block.replace(/^\n+/, '').trimEnd(), '```');
    else if (words.length > 0) page.push('');
    words = [];
  };
  for (const { item, label } of lines) {
    if (item) {
      endWords();
      page.push(`=> ${addressOf(item, site, base)} ${label}`);
    } else if (!DIRECTIVE.test(label)) words.push(label.replace(/^!(?=\w)/, ''));
  }
  endWords();
  return `${page.join('\n')}\n`;
}

function read(site: DraftSite): void {
  const names = [...site.old.keys()].filter((name) => !isHidden(name));
  const menus = new Map(names.filter(isMenuFile).map((name) => [name, readMenu(site.read(name), name, HERE)]));
  const allLines = [...menus.values()].flat();
  const base = ownBase(allLines, site);
  const links = allLines.map((line) => ({ ...line, file: ownFileOf(line, site, base) }));
  const labelsOf = (name: string): string[] => links.filter(({ file }) => file === name).map(({ label }) => label);
  const dialect = names.some((name) => name.endsWith('.gph')) ? 'gph' : undefined;
  site.settings.gopher = { url: base || undefined, dialect, homePosts: LATEST_POSTS };
  if (base) site.note(undefined, `the menus suggest that this hole is at ${base}`, 'Check that in data/articles.ts.');

  const hidden = new Set(
    [...menus].flatMap(([menu, lines]) =>
      lines.flatMap(({ item, label }) =>
        !item && label[0] === '-' ? posix.join(posix.dirname(menu), label.slice(1)) : [],
      ),
    ),
  );
  for (const name of names) {
    const home = posix.dirname(name) === '.' && /^(?:gophermap|index\.gph)$/.test(name) && menus.get(name);
    const reason = hidden.has(name) ? 'a gophermap hid this file' : reasonNotServed(name, site);
    if (!reason && menus.has(name) && dateInPath(posix.dirname(name)))
      site.note(
        name,
        'this post is a menu, so it stays on Gopher alone, and is in no feed',
        'To have it everywhere, move its words to a text in data/, and list that.',
      );
    if (reason) site.setAside(name, reason);
    else if (home)
      site.entries.push({
        list: 'pages',
        from: name,
        name: 'index.gmi',
        text: frontPageOf(home, site, base),
        fields: { id: 'index' },
      });
    else if (isMarkdown(name) && !ABOUT_THE_PROJECT.test(name)) {
      for (const document of readDocuments(site, [[name, name]])) {
        const { fields, text } = document;
        fields.date ??= labelsOf(name).map(dateNearTop).find(Boolean) ?? dateNearTop(text);
        Object.assign(fields, { permalink: { gopher: name }, redirectFrom: undefined });
        site.entries.push({ ...document, list: fields.date ? 'posts' : 'pages' });
      }
    } else if (!name.endsWith('.txt') || /^(?:robots|caps)\.txt$/.test(name)) site.copy(name, `static/_gopher/${name}`);
    else
      site.attempt(name, () => {
        const [text, labels] = [site.read(name), labelsOf(name)];
        const label = labels.find(dateNearTop) ?? labels[0] ?? '';
        const date = dateInPath(name) ?? dateNearTop(label) ?? dateNearTop(text);
        const underlined = /^\s*(\S.*)\n\s*[=-]{3,}/.exec(text)?.[1];
        const title = underlined ?? (label.replace(/^\W*\d{4}-\d\d-\d\d\W*/, '') || withoutDatePrefix(stemOf(name)));
        const fields = { id: withoutExtension(name), title, date, permalink: { gopher: name } };
        site.entries.push({ list: date ? 'posts' : 'pages', from: name, name, text, fields });
      });
  }
  // The old menus lead to every page, so ours need not.
  if (site.entries.some(({ fields }) => fields.id === 'index'))
    for (const { list, fields } of site.entries) if (list === 'pages' && fields.id !== 'index') fields.menu = false;
}

export const phlog: Importer = {
  kind: 'phlog',
  recognises({ old }) {
    const count = (pattern: RegExp): number => [...old.keys()].filter((name) => pattern.test(name)).length;
    const [menus, texts] = [[...old.keys()].filter(isMenuFile).length, count(/\.txt$/)];
    const [markdown, others] = [count(/\.md$/), count(/\.(?:gmi|html)$/)];
    if (old.has('gophermap') || old.has('index.gph')) return menus + texts + markdown > others;
    return (menus > 0 || texts > 2) && menus + texts > markdown + others;
  },
  read,
};
