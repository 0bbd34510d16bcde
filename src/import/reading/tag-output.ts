// What a tag becomes, in Markdown or in HTML.

import { escapeMarkup } from '../../base/text/clean.ts';
import { isWebPicture } from '../../base/text/media-types.ts';
import { isWholeAddress } from '../../base/text/schemes.ts';
import { encodePath } from '../../base/text/urls.ts';
import type { TemplateTag } from './tags.ts';

/** What stands around a tag. An `address` is a link's destination or an attribute's value. */
export type Setting = 'markdown' | 'html' | 'address';

const ADDRESS_KEYS = ['href', 'url', 'link', 'src', 'file', 'mp4', 'mp3'];
const WORD_KEYS = ['text', 'content', 'body', 'note', 'quote', 'label', 'title', 'caption', 'name', 'description'];
// A size or a switch among bare arguments.
const NO_WORD = /^(?:\d+(?:px|%)?|true|false)$/;

/** These name a page elsewhere by its id alone. */
const SERVICES: Record<string, string> = {
  youtube: 'https://www.youtube.com/watch?v=',
  vimeo: 'https://vimeo.com/',
  gist: 'https://gist.github.com/',
};

/** `indent` is what stands before the opening tag, as it does in a list. */
export function codeBlock(code: string, language: string, isHtml: boolean, indent: string): string {
  const lines = code.replace(/^[ \t]*\n|\n[ \t]*$/g, '');
  if (isHtml) return `<pre><code class="language-${escapeMarkup(language)}">${escapeMarkup(lines)}</code></pre>`;
  const fence = '`'.repeat(Math.max(2, ...(lines.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}${language}\n${lines.replace(/^.+$/gm, (line) => (line.startsWith(indent) ? line : indent + line))}\n${indent}${fence}`;
}

export function quotation(text: string, credit: string): string {
  return [text.trim(), ...(credit ? [`— ${credit}`] : [])].join('\n\n').replace(/^/gm, '> ');
}

const inBrackets = (words: string): string => words.replace(/\s+/g, ' ').replace(/[[\]\\]/g, '\\$&');
const inAngles = (address: string): string => `<${address.replace(/[<>]/g, encodeURI)}>`;

export function link(address: string, label: string, setting: Setting): string {
  if (setting === 'html') return `<a href="${escapeMarkup(address)}">${label || escapeMarkup(address)}</a>`;
  return !label && isWholeAddress(address) ? inAngles(address) : `[${label || address}](${inAngles(address)})`;
}

function picture(source: string, alt: string, caption: string, setting: Setting): string {
  if (setting === 'markdown') {
    const title = caption && ` "${caption.replace(/\s+/g, ' ').replace(/["\\]/g, '\\$&')}"`;
    return `![${inBrackets(alt)}](${inAngles(source)}${title})`;
  }
  const image = `<img src="${escapeMarkup(source)}" alt="${escapeMarkup(alt)}">`;
  return caption ? `<figure>${image}<figcaption>${escapeMarkup(caption)}</figcaption></figure>` : image;
}

function addressIn({ name, named, plain }: TemplateTag, besides: string[]): string | undefined {
  const byKey = ADDRESS_KEYS.map((key) => named.get(key)).filter((value) => /^\S*[./]\S*$/.test(value ?? ''));
  const byLook = [...named.values(), ...plain].filter((value) => isWholeAddress(value) || /^\/\S+$/.test(value));
  const id = named.get('id') ?? plain.slice(0, name === 'gist' ? 2 : 1).join('/');
  const ofService = Object.hasOwn(SERVICES, name) && id ? SERVICES[name] + encodePath(id) : undefined;
  return [...byKey, ...byLook, ofService].find((value) => value && !besides.includes(value));
}

/** Converts a tag that we do not know. It keeps what the tag enclosed, and its pictures, address and words. */
export function generalReading(tag: TemplateTag, body: string | undefined, setting: Setting): string {
  const { named, plain } = tag;
  const pictures = [...new Set([...named.values(), ...plain])].filter(
    (value) => !value.includes('\n') && isWebPicture(value.replace(/[?#]\S*$/, '')),
  );
  const address = addressIn(tag, pictures);
  if (setting === 'address') return pictures[0] ?? address ?? body ?? plain[0] ?? '';

  const isWords = (value: string): boolean => !NO_WORD.test(value) && !pictures.includes(value) && value !== address;
  const namedWords = WORD_KEYS.map((key) => named.get(key) ?? '').filter((value) => value && isWords(value));
  // An include first names its template, and the bare words before a picture are its classes.
  const skipped = Math.max(tag.name === 'include' ? 1 : 0, plain.indexOf(pictures[0] ?? '') + 1);
  const bareWords = plain.slice(skipped).filter(isWords);
  const asText = (words: string): string => (setting === 'html' ? escapeMarkup(words) : words);
  const enclosed = body?.trim() ?? '';
  if (pictures.length > 0) {
    const caption = namedWords.join(': ').replace(/\*([^*]+)\*/g, '$1');
    const alt = named.get('alt') ?? (bareWords.join(' ') || caption);
    const shown = pictures.map((source) => picture(source, alt, caption, setting)).join(' ');
    return [address ? link(address, shown, setting) : shown, enclosed].filter(Boolean).join('\n\n');
  }
  if (address) {
    const label = asText(namedWords[0] ?? (Object.hasOwn(SERVICES, tag.name) ? '' : bareWords.join(' ')));
    const canBeLabel = enclosed !== '' && !/\n|\]\(|<a\b/.test(enclosed) && enclosed !== address;
    if (canBeLabel) return link(address, enclosed, setting);
    return [enclosed === address ? '' : enclosed, link(address, label, setting)].filter(Boolean).join('\n\n');
  }
  const sentences = asText([...namedWords, ...bareWords.filter((value) => value.includes(' '))].join(': '));
  if (!enclosed) return sentences;
  return sentences && body?.includes('\n') ? `${sentences}\n\n${body.replace(/^\n/, '')}` : (body ?? '');
}
