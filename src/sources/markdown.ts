import type { Root } from 'mdast';
import { once } from '../once.ts';
import { requireBundled } from '../package.ts';
import { isDisputed } from './disputed.ts';
import { treeOf } from './satteri-tree.ts';

export type ParserName = 'micromark' | 'satteri';

/** Nodes are sure to have positions only when asked, since positions slow the native parser. */
export type Parse = (text: string, positions?: boolean) => Root;

type Micromark = typeof import('mdast-util-from-markdown') &
  typeof import('micromark-extension-gfm') &
  typeof import('mdast-util-gfm');

const micromark = once((): Parse => {
  const { fromMarkdown, gfm, gfmFromMarkdown } = requireBundled<Micromark>('micromark');
  const options = { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] };
  return (text) => fromMarkdown(text, options);
});

// Written out here, because the package is optional and the source must compile without it.
interface Satteri {
  featuresToNative(features: { gfm: true; frontmatter: false }): { parseOptions: number };
  parseMdastWire(text: string, parseOptions: number, isMdx: false, positions: boolean): Uint8Array;
}

/** satteri's own reading. Undefined where the package is absent or has no binary for this system. */
export const satteri = once((): Parse | undefined => {
  try {
    const { featuresToNative, parseMdastWire } = requireBundled<Satteri>('satteri');
    const { parseOptions } = featuresToNative({ gfm: true, frontmatter: false });
    const parse: Parse = (text, positions = false) =>
      treeOf(parseMdastWire(text, parseOptions, false, positions), text, positions);
    // A binary of another version throws here.
    parse('');
    return parse;
  } catch {
    return undefined;
  }
});

export function markdownParser(name: ParserName = 'micromark'): Parse {
  const native = name === 'satteri' && satteri();
  if (!native) return micromark();
  return (text, positions) => {
    const tree = native(text, positions);
    return isDisputed(text, tree) ? micromark()(text) : tree;
  };
}
