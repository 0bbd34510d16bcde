// Gemtext has no escapes. A space in front is what makes a line plain text.

import { oneLine, withLineFeeds, withOneLineEnd, withoutControls } from '../../base/text/clean.ts';
import { encodeUrl } from '../../base/text/urls.ts';
import { addressInGemtext, endsPreformatted, gemtextLines } from '../../document/gemtext.ts';
import type { ResolveLink, Syntax } from '../common/protocol.ts';

const LINE_TYPE = /^(?:=>|```|#|\*[ \t]|>)/;
const LINE_STARTS = /(?<![^\n])(?==>|```|#|\*[ \t]|>)/g;
const HARMLESS = /^[\w(][ -~]*$/;
// `escape` cannot know whether a value starts a line, so it puts this before such a sign. `finish` makes it a space
// there, and drops it elsewhere.
const GUARD = '\x01';

export function textLine(text: string): string {
  return LINE_TYPE.test(text) ? ` ${text}` : text;
}

export function linkLine(url: string, label: string): string {
  return label && label !== url ? `=> ${url} ${label}` : `=> ${url}`;
}

export function headingLine(text: string, depth: number): string {
  return `${'#'.repeat(Math.min(depth, 3))} ${text}`;
}

const linesOf = (text: string): string[] => withoutControls(withLineFeeds(text)).split('\n');

export const gemtextSyntax: Syntax = {
  escape: (text) => (HARMLESS.test(text) ? text : withoutControls(withLineFeeds(text)).replace(LINE_STARTS, GUARD)),
  // Subscribers take a label that starts with a date for a post.
  link: (url, label) => linkLine(encodeUrl(url), oneLine(label).replace(/^\d{4}-\d\d-\d\d/, '($&)')),
  heading: (text, depth) => headingLine(oneLine(text), depth),
  paragraph: (text) => linesOf(text).map(textLine).join('\n'),
  countLinks: (text) => (text.includes('=>') ? gemtextLines(text).filter(({ kind }) => kind === 'link').length : 0),
  faults(text) {
    const lines = gemtextLines(text);
    const odd = lines.filter(
      ({ kind, raw }) => (kind === 'text' && raw.startsWith('=>')) || (kind === 'heading' && raw.startsWith('####')),
    );
    const faults = odd.map(({ kind, raw }) => ({
      line: raw,
      message: `the gemtext line ${JSON.stringify(raw.slice(0, 60))} ${kind === 'text' ? 'is a link without an address' : 'has more than three #'}`,
    }));
    const opener = endsPreformatted(lines) ? lines.findLast(({ kind }) => kind === 'open') : undefined;
    return opener ? [...faults, { line: opener.raw, message: 'a preformatted block is never closed' }] : faults;
  },
  finish(text) {
    const clean = withoutControls(text.includes(GUARD) ? text.replace(/^\x01/gm, ' ') : text);
    let unclosed = false;
    for (let at = clean.indexOf('```'); at !== -1; at = clean.indexOf('```', at + 3))
      if (at === 0 || clean[at - 1] === '\n') unclosed = !unclosed;
    return withOneLineEnd(clean) + (unclosed ? '```\n' : '');
  },
};

/** A gemtext source as its author wrote it, with only its own site's addresses changed. */
export function asWritten(source: string, skipTitle: boolean, resolve: ResolveLink): string {
  const lines = gemtextLines(withoutControls(source));
  if (skipTitle) lines.splice(0, lines.findIndex(({ kind }) => kind === 'heading') + 1);
  const written = lines.map((line) => {
    if (line.kind !== 'link') return line.raw;
    const url = resolve(addressInGemtext(line.url), line.text === '');
    if (url === undefined) return textLine(line.text);
    const start = line.raw.indexOf(line.url, 2);
    return line.raw.slice(0, start) + url + line.raw.slice(start + line.url.length);
  });
  if (endsPreformatted(lines)) written.push('```');
  return written.join('\n').replace(/^\n+/, '').trimEnd();
}
