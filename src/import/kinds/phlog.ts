// A folder that a Gopher server published as it was. Every file keeps its selector.
import { posix } from 'node:path';
import { withoutExtension } from '../../base/text/urls.ts';
import { dateInPath, stemOf, withoutDatePrefix } from '../../load/entry-fields.ts';
import { itemUrl } from '../../protocols/gopher/items.ts';
import { isMenuFile, type MenuLine, readMenu } from '../../protocols/gopher/read-menu.ts';
import { dateNearTop } from '../reading/dates.ts';
import type { DraftSite, Importer } from '../reading/draft-site.ts';
import { reasonNotServed } from '../reading/served.ts';

const HERE = { type: '1', selector: '/', host: '', port: '70' };

/** The file that an item leads to. A selector from the host's root may start with folders above this one. */
function fileOf({ item }: MenuLine, site: DraftSite): string | undefined {
  const parts = item?.selector.split('/') ?? [];
  return parts.map((_, at) => parts.slice(at).join('/')).find((name) => site.old.has(name));
}

/** The old home menu's words, as they were laid out, and its links to all but the posts. */
function frontPageOf(lines: MenuLine[], site: DraftSite): string {
  const words = lines
    .filter(({ item, label }) => !item && !/^[#=*~%-](?![#=*~%-])/.test(label))
    .map(({ label }) => label);
  const links = lines.flatMap((line) => {
    const { item, label } = line;
    return item && (item.host || item.selector.includes('URL:')) && !fileOf(line, site)
      ? `=> ${itemUrl(item)} ${label}`
      : [];
  });
  return [
    '```',
    words
      .join('\n')
      .replace(/^\n+/, '')
      .replace(/\n{3,}/g, '\n\n')
      .replace(/^```/gm, ' ```')
      .trimEnd(),
    '```',
    '',
    ...links,
    '',
  ].join('\n');
}

function read(site: DraftSite): void {
  const names = [...site.old.keys()].filter((name) => !/(?:^|\/)\./.test(name));
  const menus = new Map(names.filter(isMenuFile).map((name) => [name, readMenu(site.read(name), name, HERE)]));
  const links = [...menus.values()].flat().map((line) => ({ ...line, file: fileOf(line, site) }));
  const labelsOf = (name: string): string[] => links.filter(({ file }) => file === name).map(({ label }) => label);
  const { file, item = HERE } = links.find((link) => link.file && link.item?.host) ?? {};
  const url = file && itemUrl({ ...item, type: '1', selector: item.selector.slice(0, -file.length) });
  const dialect = names.some((name) => name.endsWith('.gph')) ? 'gph' : undefined;
  site.settings.gopher = { url, dialect };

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
    if (reason) site.setAside(name, reason);
    else if (home)
      site.entries.push({
        list: 'pages',
        from: name,
        name: 'index.gmi',
        text: frontPageOf(home, site),
        fields: { id: 'index' },
      });
    else if (!name.endsWith('.txt') || /^(?:robots|caps)\.txt$/.test(name)) site.copy(name, `static/_gopher/${name}`);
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
}

export const phlog: Importer = {
  kind: 'phlog',
  recognises({ old }) {
    const count = (pattern: RegExp): number => [...old.keys()].filter((name) => pattern.test(name)).length;
    return (
      (count(/(?:^|\/)gophermap$|\.gph$/) > 0 || count(/\.txt$/) > 2) &&
      count(/\.txt$|gophermap$|\.gph$/) > count(/\.(?:md|gmi|html)$/)
    );
  },
  read,
};
