import type { Root } from 'mdast';
import { once, requirePackage } from '../package.ts';

export type ParserName = 'micromark' | 'satteri';

/** Nodes are sure to have positions only when asked, since positions slow the native parser. */
export type Parse = (text: string, positions?: boolean) => Root;

const micromark = once((): Parse => {
  const { fromMarkdown } = requirePackage<typeof import('mdast-util-from-markdown')>('mdast-util-from-markdown');
  const { gfm } = requirePackage<typeof import('micromark-extension-gfm')>('micromark-extension-gfm');
  const { gfmFromMarkdown } = requirePackage<typeof import('mdast-util-gfm')>('mdast-util-gfm');
  const options = { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] };
  return (text) => fromMarkdown(text, options);
});

export function markdownParser(): Parse {
  return micromark();
}
