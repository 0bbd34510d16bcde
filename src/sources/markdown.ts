import type { Root } from 'mdast';
import { once } from '../once.ts';
import { requireBundled } from '../package.ts';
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
  markdownToMdast(text: string, options: { position: boolean; features: { gfm: true; frontmatter: false } }): Root;
}

/** Undefined where the package is absent or has no binary for this system. */
export const satteri = once((): Parse | undefined => {
  try {
    const { markdownToMdast } = requireBundled<Satteri>('satteri');
    return (text, position = false) => {
      const tree = markdownToMdast(text, { position, features: { gfm: true, frontmatter: false } });
      return isDisputed(text, tree) ? micromark()(text) : tree;
    };
  } catch {
    return undefined;
  }
});

export function markdownParser(name: ParserName = 'micromark'): Parse {
  return (name === 'satteri' && satteri()) || micromark();
}
