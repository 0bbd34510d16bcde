import type { Nodes } from 'mdast';
import type { Problem } from '../base/problems.ts';
import { visit } from '../document/mdast/nodes.ts';
import { originalOf } from '../features/pictures.ts';
import { blocksIn, type LoadedText } from '../render/texts/documents.ts';
import type { Entry } from '../site/model.ts';

/** In raw HTML, alt="" is how an author marks a decoration, so only a missing attribute counts. */
function picturesWithoutAlt(node: Nodes): string[] {
  if (node.type === 'image') return node.alt?.trim() ? [] : [node.url];
  const tags = (node.type === 'html' && node.value.match(/<img\s[^<>]*>/gi)) || [];
  return tags.filter((tag) => !/\salt\b/i.test(tag)).map((tag) => /\ssrc\s*=\s*["']?([^"'\s>]*)/i.exec(tag)?.[1] ?? '');
}

export function faultsInText(text: LoadedText, { source: file, trees }: Entry): Problem[] {
  const nodes: Nodes[] = [];
  for (const block of blocksIn(text, trees)) visit(block, (node) => nodes.push(node));
  // A resized picture has the name of its copy by now.
  const asTyped = (url: string): string => (text.lineOf(url) ? url : originalOf(url));
  return nodes
    .flatMap(picturesWithoutAlt)
    .map(asTyped)
    .map((url) => ({
      severity: 'warning',
      file,
      line: text.lineOf(url),
      message: `the picture "${url.slice(0, 100)}" has no alt text`,
      fix: 'Describe it: on Gemini and Gopher, that text is all that a reader sees of it.',
    }));
}
