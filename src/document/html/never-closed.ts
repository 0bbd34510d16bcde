import { htmlParser } from './parser.ts';

export const HIDING_ELEMENTS: string[] =
  'iframe noembed noframes plaintext script style template textarea title xmp'.split(' ');
const HIDING_TAG = new RegExp(`<(/?)(${HIDING_ELEMENTS.join('|')})\\b`, 'gi');
const END = 'triptych-end';

/** A quick look, which lets few texts through to the parser. */
function mayHide(text: string): boolean {
  const open = new Set<string>();
  for (const [, slash, name] of text.matchAll(HIDING_TAG)) open[slash ? 'delete' : 'add'](String(name).toLowerCase());
  return open.size > 0 || text.lastIndexOf('<!--') > text.lastIndexOf('-->');
}

/** The start of a comment or an element that takes all that follows it. A tag put after the end reveals one. */
export function neverClosed(html: string): string | undefined {
  if (!mayHide(html)) return undefined;
  const open: { name: string; at: number }[] = [];
  let [isEndSeen, hidesFrom]: [boolean, number | undefined] = [false, undefined];
  const parser = htmlParser({
    onopentag(name) {
      if (name === END) [isEndSeen, hidesFrom] = [true, open.find((one) => one.name === 'template')?.at];
      open.push({ name, at: parser.startIndex });
    },
    onclosetag(name, isImplied) {
      const at = open.pop()?.at;
      if (isImplied && !isEndSeen && parser.endIndex >= html.length && HIDING_ELEMENTS.includes(name)) hidesFrom ??= at;
    },
    oncomment(text) {
      if (text.includes(END)) hidesFrom = parser.startIndex;
    },
  });
  parser.end(`${html}<${END}>`);
  return hidesFrom === undefined ? undefined : /^<!--.*|^[^>\n]*>?/.exec(html.slice(hidesFrom))?.[0];
}
