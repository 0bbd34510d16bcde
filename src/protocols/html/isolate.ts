// A text with raw HTML, made fit to stand among others, as on the home page or in a feed.

import { escapeMarkup } from '../../base/text/clean.ts';
import { digest } from '../../base/text/digest.ts';
import { wordSet } from '../../base/text/patterns.ts';
import { VOID_ELEMENTS } from '../../document/html/elements.ts';
import { htmlParser } from '../../document/html/parser.ts';

// These elements would act on the whole page, so they are left out.
const LEFT_OUT = new Set(['base', 'meta', 'link', 'html', 'head', 'body', 'plaintext']);
// The attributes whose values are ids.
const ID_ATTRIBUTES = wordSet(
  'id for list form headers popovertarget aria-labelledby aria-describedby aria-controls aria-owns aria-details',
);

/** Gives a function that prefixes the text's own ids. A text with a script keeps its ids, which the script may use. */
function renamer(html: string): (id: string) => string {
  const own = /<script\b/i.test(html)
    ? []
    : [...html.matchAll(/\s(?:id|name)\s*=\s*["']?([^\s"'>]+)/gi)].map(([, id]) => id);
  const [ids, prefix] = [new Set(own), `t${digest(html).replace(/\W/g, '').slice(0, 6)}-`];
  // The ids of footnotes, such as `fn:1`, have a prefix already.
  return (id) => (ids.has(id) && !/(?:^|:)fn(?:ref)?:\d/.test(id) ? prefix + id : id);
}

function renamedInCss(css: string, rename: (id: string) => string): string {
  // This finds `url(#id)`, and `#id` before a `{`, where it is a selector and not a colour.
  return css.replace(/(?<=url\(["']?#)[\w-]+|(?<=#)[\w-]+(?=[^;{}]{0,500}\{)/g, rename);
}

function renamedIn(tag: string, name: string, value: string, rename: (id: string) => string): string {
  if (ID_ATTRIBUTES.has(name) || (name === 'name' && (tag === 'map' || tag === 'details')))
    return value.replace(/\S+/g, rename);
  if (/^(?:(?:xlink:)?href|usemap)$/.test(name)) return value.replace(/(?<=^#).+/, rename);
  if (name === 'begin' || name === 'end') return value.replace(/[\w-]+(?=\.[a-z])/gi, rename);
  return value.includes('url(') ? renamedInCss(value, rename) : value;
}

/** Its tags are paired, its ids are its own, and its styles reach no further than the element around it. */
export function isolateHtml(html: string): string {
  const rename = renamer(html);
  const pieces: string[] = [];
  const open: { name: string; needsEnd: boolean }[] = [];
  let [tag, changes]: [string, [from: string, to: string][]] = ['', []];
  const source = (): string => html.slice(parser.startIndex, parser.endIndex + 1);
  const parser = htmlParser({
    onopentagname(name) {
      [tag, changes] = [name, []];
    },
    onattribute(name, value) {
      const renamed = renamedIn(tag, name, value, rename);
      const written = html.slice(parser.startIndex, parser.endIndex);
      if (renamed !== value) changes.push([written, `${written.slice(0, name.length)}="${escapeMarkup(renamed)}"`]);
    },
    onopentag(name, _, isImplied) {
      const written = isImplied
        ? `<${name}>`
        : changes.reduce((text, [from, to]) => text.replace(from, () => to), source());
      const isShown = !LEFT_OUT.has(name) && !(isImplied && name === 'p');
      open.push({
        name,
        needsEnd:
          isShown &&
          !VOID_ELEMENTS.has(name) &&
          !(written.endsWith('/>') && open.some((one) => /^(?:svg|math)$/.test(one.name))),
      });
      if (isShown) pieces.push(written + (name === 'style' ? '@scope {' : ''));
    },
    // An end tag that closes nothing never gets here, and so is left out.
    onclosetag(name) {
      if (open.at(-1)?.name === name && open.pop()?.needsEnd) pieces.push(`${name === 'style' ? '}' : ''}</${name}>`);
    },
    ontext() {
      const within = open.at(-1)?.name;
      if (within === 'style') pieces.push(renamedInCss(source(), rename));
      else pieces.push(within === 'plaintext' ? escapeMarkup(source()) : source());
    },
    oncomment: (text) => void (text.startsWith('[CDATA[') && pieces.push(source())),
  });
  parser.end(html);
  return pieces.join('');
}
