import type { Root } from 'mdast';
import { once } from '../../base/once.ts';
import { requireBundled } from '../../base/package.ts';
import { isDisputed } from './disputed.ts';
import { mayHoldMath, withDollarRules } from './dollars.ts';

export type ParserName = 'micromark' | 'satteri';

/** Nodes are sure to have positions only when asked, since positions slow the native parser. */
export type Parse = (text: string, positions?: boolean) => Root;

type Micromark = typeof import('mdast-util-from-markdown') &
  typeof import('micromark-extension-gfm') &
  typeof import('mdast-util-gfm') &
  typeof import('micromark-extension-math') &
  typeof import('mdast-util-math') &
  typeof import('micromark-extension-definition-list') &
  typeof import('mdast-util-definition-list') &
  typeof import('micromark-extension-cjk-friendly') &
  typeof import('micromark-extension-cjk-friendly-gfm-strikethrough');

/** The syntax beyond GitHub's that a text seems to use. Only micromark reads it. */
interface Extras {
  math: boolean;
  definitions: boolean;
  cjkEmphasis: boolean;
}

// CommonMark lets a mark beside punctuation open or close only next to a space, which these scripts do not use.
const CJK = '\\u1100-\\u11ff\\u2e80-\\ua4cf\\uac00-\\ud7ff\\uf900-\\ufaff\\ufe30-\\ufe4f\\uff00-\\uffef';
const MARK_BESIDE_CJK = new RegExp(`[*~](?:[${CJK}]|(?<=[${CJK}].))`);
// A lone tilde may or may not strike through, which only its place can tell.
const LONE_TILDES = /~(?<!~~)[^\s~][^~]{0,999}~(?<!\s~)/;

function extrasIn(text: string, hasMath: boolean): Extras {
  return {
    math: hasMath && mayHoldMath(text),
    definitions: /\n[ \t>]*:[ \t]+\S/.test(text),
    cjkEmphasis: MARK_BESIDE_CJK.test(text),
  };
}

function micromark(text: string, { math, definitions, cjkEmphasis }: Extras): Root {
  const library = requireBundled<Micromark>('micromark');
  return library.fromMarkdown(text, {
    extensions: [
      library.gfm(),
      ...(math ? [withDollarRules(library.math(), text)] : []),
      ...(definitions ? [library.defList] : []),
      ...(cjkEmphasis ? [library.cjkFriendlyExtension(), library.gfmStrikethroughCjkFriendly()] : []),
    ],
    mdastExtensions: [library.gfmFromMarkdown(), library.mathFromMarkdown(), library.defListFromMarkdown],
  });
}

// Written out here, because the package is optional and the source must compile without it.
interface Satteri {
  markdownToMdast(text: string, options: { position: boolean; features: object }): Root;
}

/** Undefined where the package is absent or has no binary for this system. */
export const satteri = once((): Parse | undefined => {
  try {
    const { markdownToMdast } = requireBundled<Satteri>('satteri');
    const parse: Parse = (text, position = false) =>
      markdownToMdast(text, { position, features: { gfm: true, frontmatter: false } });
    // A binary of another version throws here.
    parse('');
    return parse;
  } catch {
    return undefined;
  }
});

export function markdownParser(name: ParserName = 'micromark', hasMath = false): Parse {
  return (text, positions) => {
    const extras = extrasIn(text, hasMath);
    const native = name === 'satteri' && !Object.values(extras).includes(true) && !isDisputed(text) && satteri();
    return native ? native(text, positions || LONE_TILDES.test(text)) : micromark(text, extras);
  };
}
