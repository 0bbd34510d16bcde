import type { Nodes, Parents, Root } from 'mdast';
import { once } from '../../base/memoize.ts';
import { requireBundled } from '../../base/package.ts';
import { fail } from '../../base/problems.ts';
import { lineAt } from '../../base/text/offsets.ts';
import { refuseDeepMarkdown, refuseTooMany } from '../mdast/nesting.ts';
import { textOf, visit } from '../mdast/nodes.ts';
import { endOf, startOf } from '../source/places.ts';
import { hasWeakListAfterCode, isDisputed } from './disputed.ts';
import { mendQuotedLists } from './quoted-lists.ts';
import { parseInSections } from './sections.ts';

export type ParserName = 'micromark' | 'satteri';

export const parserFor = (setting: 'auto' | 'micromark'): ParserName => (setting === 'auto' ? 'satteri' : 'micromark');

type Micromark = typeof import('mdast-util-from-markdown') &
  typeof import('micromark-extension-gfm') &
  typeof import('mdast-util-gfm') &
  typeof import('micromark-extension-definition-list') &
  typeof import('mdast-util-definition-list') &
  typeof import('micromark-extension-cjk-friendly') &
  typeof import('micromark-extension-cjk-friendly-gfm-strikethrough');

// CommonMark lets a mark beside punctuation open or close only next to a space, which these scripts do not use.
const CJK = '\\u1100-\\u11ff\\u2e80-\\ua4cf\\uac00-\\ud7ff\\uf900-\\ufaff\\ufe30-\\ufe4f\\uff00-\\uffef';
const MARK_BESIDE_CJK = new RegExp(`[*~](?:[${CJK}]|(?<=[${CJK}].))`);
const DEFINITION_LINE = /\n[ \t>]*:[ \t]+\S/;

const LONG_TEXT = 32 * 1024;
// A long text is parsed in sections. With satteri they are short, so that micromark gets only the few that need it.
const SECTION_LENGTHS = { satteri: 512, micromark: 8 * 1024 };
// More than these would take micromark over a minute on a small machine.
const MICROMARK_LIMITS = { text: 6 * 1024 * 1024, block: 1024 * 1024 };
// A line costs it about as much as this many bytes.
const LINE_WEIGHT = 20;

/** micromark finds some bare addresses after parsing, and gives no positions to the pieces that it cuts a text into. */
function placePieces(parent: Nodes, text: string): void {
  if (!('children' in parent) || !parent.position || parent.children.every(({ position }) => position)) return;
  const { start } = parent.position;
  let offset = startOf(parent);
  parent.children.forEach((node, index, siblings) => {
    const next = siblings[index + 1];
    const nextStart = !next ? endOf(parent) : next.position ? startOf(next) : text.indexOf(textOf(next), offset);
    const end = node.type === 'link' ? offset + textOf(node).length : Math.max(offset, nextStart);
    node.position ??= { start: { ...start, offset }, end: { ...start, offset: end } };
    offset = endOf(node);
  });
}

export function micromark(text: string): Root {
  const library = requireBundled<Micromark>('micromark');
  const root = library.fromMarkdown(text, {
    extensions: [
      library.gfm(),
      ...(DEFINITION_LINE.test(text) ? [library.defList] : []),
      ...(MARK_BESIDE_CJK.test(text) ? [library.cjkFriendlyExtension(), library.gfmStrikethroughCjkFriendly()] : []),
    ],
    mdastExtensions: [library.gfmFromMarkdown(), library.defListFromMarkdown],
  });
  visit(root, (node) => placePieces(node, text));
  mendQuotedLists(root, text);
  return root;
}

// Written out here, because the package is optional and the source must compile without it.
interface Satteri {
  markdownToMdast(text: string, options: { position: boolean; features: object }): Root;
}

/** satteri's WebAssembly build loads Node's WASI, which would warn at every build that it is experimental. */
function withoutWarnings<Result>(load: () => Result): Result {
  const { emitWarning } = process;
  process.emitWarning = (): void => {};
  try {
    return load();
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Undefined where the package is absent or has no binary for this system. */
export const satteri = once((): ((text: string) => Root) | undefined => {
  try {
    const { markdownToMdast } = withoutWarnings(() => requireBundled<Satteri>('satteri'));
    const parse = (text: string): Root =>
      markdownToMdast(text, { position: true, features: { gfm: true, frontmatter: false } });
    // A binary of another version throws here.
    parse('');
    return parse;
  } catch {
    return undefined;
  }
});

const isEmphasis = ({ type }: Nodes): boolean => type === 'emphasis' || type === 'strong' || type === 'delete';

/** satteri lacks the emphasis rules for East Asian scripts. They matter only if a mark is unpaired or pairs are nested. */
function mayDifferInCjk(root: Root): boolean {
  let mayDiffer = false;
  visit(root, (node) => {
    if (node.type === 'text') mayDiffer ||= /[*~]/.test(node.value);
    else if (node.type === 'image' || node.type === 'imageReference') mayDiffer ||= /[*~]/.test(node.alt ?? '');
    else if (isEmphasis(node)) mayDiffer ||= (node as Parents).children.some(isEmphasis);
  });
  return mayDiffer;
}

/** Undefined where only micromark can read a text. */
function parseNatively(text: string): Root | undefined {
  const root = DEFINITION_LINE.test(text) || isDisputed(text) ? undefined : satteri()?.(text);
  if (!root || hasWeakListAfterCode(root, text)) return undefined;
  mendQuotedLists(root, text);
  return MARK_BESIDE_CJK.test(text) && mayDifferInCjk(root) ? undefined : root;
}

/** Every node has its position. */
export function parseMarkdown(text: string, parser: ParserName, file?: string): Root {
  refuseDeepMarkdown(text, file);
  if (text.length >= LONG_TEXT) refuseTooMany('tags and comments', text.match(/<[a-z!]|%% /gi)?.length ?? 0);
  const natively = (part: string): Root | undefined => (parser === 'satteri' ? parseNatively(part) : undefined);
  const whole = natively(text);
  if (whole) return whole;
  const sectionLength = SECTION_LENGTHS[parser === 'satteri' && satteri() ? 'satteri' : 'micromark'];
  if (text.length < 4 * sectionLength) return micromark(text);
  refuseTooMany('definitions', text.split(DEFINITION_LINE).length - 1);
  let slowLength = 0;
  return parseInSections(text, sectionLength, (section) => {
    const root = natively(section);
    if (root) return root;
    slowLength += Buffer.byteLength(section) + LINE_WEIGHT * lineAt(section, section.length);
    if (slowLength > MICROMARK_LIMITS.text || section.length > MICROMARK_LIMITS.block)
      fail('this text is too long for micromark, the slower parser, which it needs', { file, fix: 'Split it.' });
    return micromark(section);
  });
}
