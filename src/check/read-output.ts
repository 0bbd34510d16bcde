// Reads published files as their clients would.
import { Parser } from 'htmlparser2';
import { gopherItem, itemUrl } from '../protocols/gopher/items.ts';
import { isMenuFile, readMenu } from '../protocols/gopher/read-menu.ts';
import type { Protocol } from '../protocols/protocol.ts';
import { gemtextLines } from '../sources/gemtext.ts';

export interface Reading {
  links: { url: string; line: number }[];
  /** Absent for formats that have none. */
  anchors?: Set<string>;
}

function readHtml(html: string): Reading {
  const reading = { links: [] as Reading['links'], anchors: new Set(['', 'top']) };
  let [line, counted] = [1, 0];
  const parser: Parser = new Parser({
    onopentag(name, attributes) {
      for (; counted < parser.startIndex; counted++) if (html[counted] === '\n') line++;
      const { id, href, src, poster, srcset = '' } = attributes;
      for (const anchor of [id, name === 'a' ? attributes.name : undefined]) if (anchor) reading.anchors.add(anchor);
      const variants = srcset.match(/(?<=^\s*|,\s+)[^\s,]\S*/g) ?? [];
      for (const url of [href, src, poster, ...variants])
        if (url !== undefined) reading.links.push({ url: url.replace(/,$/, ''), line });
    },
  });
  parser.end(html);
  return reading;
}

const atLines = (urls: (string | undefined)[]): Reading => ({
  links: urls.flatMap((url, index) => (url ? [{ url, line: index + 1 }] : [])),
});

/** Gives the way to read a file, if it is of a kind that holds links. */
export function readerFor(path: string, protocol: Protocol): ((text: string) => Reading) | undefined {
  const hole = gopherItem(protocol.baseUrl);
  if (/\.html?$/.test(path)) return readHtml;
  if (path.endsWith('.gmi'))
    return (text) => atLines(gemtextLines(text).map((line) => (line.kind === 'link' ? line.url : undefined)));
  if (hole && isMenuFile(path))
    return (text) => atLines(readMenu(text, path, hole).map(({ item }) => item && itemUrl(item)));
  if (hole && path.endsWith('.txt'))
    return (text) => atLines(text.split('\n').map((line) => /^(?:\[\d+\] | {2})([a-z]+:\/\/\S+)$/.exec(line)?.[1]));
  return undefined;
}
