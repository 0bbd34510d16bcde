// Takes the Liquid tags and shortcodes out of texts, so that no reader sees one.

import { posix } from 'node:path';
import { once } from '../../base/memoize.ts';
import { lineAt } from '../../base/text/offsets.ts';
import { anyOf, pattern } from '../../base/text/patterns.ts';
import type { Place } from '../../document/source/places.ts';
import { holdBack, type OldDocument } from './documents.ts';
import type { DraftSite } from './draft-site.ts';
import { isComment, mayHide } from './hiding-tags.ts';
import { placesIn, withOurAnchors } from './markdown-extras.ts';
import { referenceResolver } from './references.ts';
import { codeBlock, generalReading, link, quotation, type Setting } from './tag-output.ts';
import { findTags, isCloser, RAW_TAGS, type TagSyntax, type TemplateTag } from './tags.ts';

type OldText = Pick<OldDocument, 'text' | 'name' | 'from' | 'fields' | 'header' | 'skippedLines'>;

const CODE_TAGS = new Set(['highlight', 'codeblock', 'code', 'mermaid']);
const REFERENCE_TAGS = new Set(['post_url', 'link', 'ref', 'relref']);
/** These give a name to a value or to what they enclose, and show nothing. */
const NAMING_TAGS = new Set(['assign', 'capture', 'set', 'macro']);
// Hugo's and Zola's way to show a shortcode: {{</* figure */>}}
const ESCAPED = /^(\{[{%][<%]?)\/\*(.*)\*\/([>%]?[%}]\})$/s;
const RAW_MARKS = /\{%-?\s*(?:end)?raw\s*-?%\}/g;
// {{ "/about/" | relative_url }}
const FROM_ROOT = pattern()`\|\s*${anyOf([/relative_url|absolute_url|url\b/, /prepend:\s*site\.(?:base)?url/])}`;
// What stands before an address: [label]( or [label]: or href="
const BEFORE_ADDRESS = /(?:\]\(|\]: |=["'])$/;

/** Removes what all lines are indented by beyond their tag, which Markdown would take for code. */
function alignedTo(indent: string, body: string): string {
  const [first = '', ...rest] = body.split('\n');
  const depth = Math.min(...rest.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  if (first.trim() || depth <= indent.length) return body;
  return ['', ...rest.map((line) => (line.trim() ? indent + line.slice(depth) : ''))].join('\n');
}

class TagConverter {
  readonly #site: DraftSite;
  readonly #document: OldText;
  readonly #reference: (name: string) => string | undefined;
  readonly #tags: TemplateTag[];
  readonly #isHtml: boolean;
  readonly #variables = new Map<string, string>([
    ['site.url', ''],
    ['site.baseurl', ''],
  ]);
  #next = 0;

  readonly #places = once(() => placesIn(this.#document.text));

  constructor(site: DraftSite, document: OldText, dialect: TagSyntax, reference: (name: string) => string | undefined) {
    this.#site = site;
    this.#document = document;
    this.#reference = reference;
    this.#tags = findTags(document.text, dialect);
    this.#isHtml = !document.name.endsWith('.md');
    for (const [key, value] of Object.entries(document.header ?? {}))
      if (typeof value === 'string' || typeof value === 'number') this.#variables.set(`page.${key}`, String(value));
  }

  /** Converts the text between two offsets. Each call must start at or after the end of the one before. */
  convert(start: number, end: number, isEnclosed = false): string {
    const { text } = this.#document;
    let [result, at] = ['', start];
    for (let tag = this.#tags[this.#next]; tag && tag.start < end; tag = this.#tags[this.#next]) {
      this.#next++;
      if (tag.start < at) continue;
      result += text.slice(at, tag.start) + this.#replace(tag, isEnclosed);
      at = (tag.closer ?? tag).end;
    }
    return result + text.slice(at, end);
  }

  #isInCode(tag: TemplateTag, isEnclosed: boolean): boolean {
    const place: Place | undefined = this.#places()?.at(tag.start);
    // An indented tag is not code in HTML or between two other tags. Nor is one that may hide text, which must not be
    // missed.
    if (place === 'other code') return !isEnclosed && !this.#isHtml && !mayHide(tag);
    return place === 'code span' || place === 'fenced code' || place === 'code in HTML';
  }

  #settingOf({ start }: TemplateTag): Setting {
    if (BEFORE_ADDRESS.test(this.#document.text.slice(Math.max(0, start - 3), start))) return 'address';
    const isInHtml = ['words in HTML', 'tag'].includes(this.#places()?.at(start) ?? '');
    return this.#isHtml || isInHtml ? 'html' : 'markdown';
  }

  #report({ typed, start }: TemplateTag, message: string, fix: string): void {
    const { from, skippedLines, text } = this.#document;
    const [line, original] = [skippedLines + lineAt(text, start), typed.replace(/\s+/g, ' ')];
    this.#site.report.push({ severity: 'notice', file: from, line, message, fix, original });
  }

  #replace(tag: TemplateTag, isEnclosed: boolean): string {
    const { typed, name, closer, plain, named } = tag;
    const { text } = this.#document;
    const source = closer && text.slice(tag.end, closer.start);
    const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', tag.start) + 1, tag.start))?.[0] ?? '';
    const body = (): string | undefined => closer && this.convert(tag.end, closer.start, true);

    // The old generator obeyed these three in code too.
    if (RAW_TAGS.has(name)) return source ?? '';
    if (ESCAPED.test(typed)) return typed.replace(ESCAPED, '$1$2$3');
    if (isComment(tag) && (closer || !this.#isInCode(tag, isEnclosed))) return '';
    // Its opener may be in one piece of code, and its closer in another.
    if (this.#isInCode(tag, isEnclosed)) return typed + (body() ?? '') + (closer?.typed ?? '');
    if (isCloser(tag)) return '';

    if (source !== undefined && CODE_TAGS.has(name)) {
      const bare = name === 'highlight' ? plain[0] : /lang:(\w+)/.exec(tag.inner)?.[1];
      const language = named.get('lang') ?? named.get('language') ?? bare ?? '';
      return codeBlock(source.replace(RAW_MARKS, ''), language, this.#isHtml, indent);
    }
    if (NAMING_TAGS.has(name)) {
      const [variable, value] = closer ? [plain[0], body()] : ([...named][0] ?? []);
      this.#variables.set(variable?.toLowerCase() ?? '', value ?? '');
      return '';
    }
    const known = this.#known(tag);
    if (known !== undefined) return known;
    if (mayHide(tag)) {
      holdBack(this.#site, this.#document, 'a tag may have hidden some of it');
      this.#report(tag, 'this tag may have hidden something, and is left as it is', 'Remove it, with what it hid.');
      return text.slice(tag.start, (closer ?? tag).end);
    }
    if (name.endsWith('quote') && closer && named.size === 0 && !this.#isHtml)
      return quotation(body() ?? '', plain.join(' '));
    this.#report(tag, `the tag ${name} is not known`, 'Its words, pictures and address are kept. Look at the result.');
    for (const [key, value] of named) named.set(key, this.#variables.get(value.toLowerCase()) ?? value);
    const enclosed = body();
    return generalReading(tag, enclosed && alignedTo(indent, enclosed), this.#settingOf(tag));
  }

  /** The values and the links between texts that can be worked out. */
  #known(tag: TemplateTag): string | undefined {
    const { name, inner, typed, named, plain } = tag;
    const [target = named.get('path') ?? '', ...label] = plain.filter((word) => !/^(?:true|false)$/.test(word));
    if (typed.startsWith('{{')) {
      const value = /^["']/.test(inner) ? name : this.#variables.get(name.split('|', 1).join().toLowerCase());
      if (value !== undefined) return FROM_ROOT.test(inner) ? value.replace(/^\/?/, '/') : value;
    }
    if (REFERENCE_TAGS.has(name) && !inner.includes('://'))
      return this.#reference(target) ?? (name === 'link' ? target.replace(/^\/?/, '/') : undefined);
    const ofHexo = name === 'asset_link' ? target : name === 'post_link' && this.#reference(target);
    return ofHexo ? link(ofHexo, label.join(' ') || target, this.#settingOf(tag)) : undefined;
  }
}

export function withoutTags(
  site: DraftSite,
  document: OldText,
  dialect: TagSyntax,
  reference: (name: string) => string | undefined = (): undefined => undefined,
): string {
  return new TagConverter(site, document, dialect, reference).convert(0, document.text.length);
}

/** Rewrites the texts in place. */
export function convertTags(site: DraftSite, documents: OldDocument[], dialect: TagSyntax): void {
  const resolve = referenceResolver(documents);
  const texts = new Map(documents.map(({ name, text }) => [name, text]));
  for (const document of documents) {
    const { name, header = {} } = document;
    const isPlain = header.render_with_liquid === false || /^(?:false|md)$/.test(String(header.templateengineoverride));
    const text = withoutTags(site, document, isPlain ? 'none' : dialect, (reference) => resolve(reference, document));
    // Zola's links between texts: [tea](@/posts/tea.md)
    document.text = text.replace(
      /(?<=\]\(|\]: )@\/([^\s)]+)/g,
      (typed, path: string) =>
        resolve(`/${path}`, document) ?? (/_index\.md/.test(path) ? `/${path.replace('_index.md', '')}` : typed),
    );
    if (name.endsWith('.md'))
      document.text = withOurAnchors(document.text, (to) => texts.get(to ? posix.join(posix.dirname(name), to) : name));
  }
}
