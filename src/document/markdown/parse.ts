import type { Root } from 'mdast';
import { once } from '../../base/once.ts';
import { requireBundled } from '../../base/package.ts';
import { isDisputed } from './disputed.ts';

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

export function markdownParser(name: ParserName = 'micromark'): Parse {
  const native = name === 'satteri' && satteri();
  return native ? (text, positions) => (isDisputed(text) ? micromark() : native)(text, positions) : micromark();
}
