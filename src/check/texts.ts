import type { RootContent } from 'mdast';
import { originalOf } from '../base/files/picture-size.ts';
import type { Problem } from '../base/problems.ts';
import { RawHtml } from '../document/html/raw-html.ts';
import { visit } from '../document/mdast/nodes.ts';
import { blocksIn, type LoadedText } from '../render/texts/documents.ts';
import type { Entry } from '../site/model.ts';

/** In raw HTML, alt="" is how an author marks a decoration, so only a missing attribute counts. */
function picturesWithoutAlt(blocks: RootContent[]): string[] {
  const urls: string[] = [];
  for (const block of blocks) visit(block, (node) => node.type === 'image' && !node.alt?.trim() && urls.push(node.url));
  const tags = new RawHtml(blocks).parsed.elements.filter(({ name }) => name === 'img');
  return [...urls, ...tags.flatMap(({ attributes: { alt, src = '' } }) => (alt === undefined ? src : []))];
}

export function faultsInText(text: LoadedText, { source: file, trees }: Entry): Problem[] {
  // A resized picture has the name of its copy by now.
  const asTyped = (url: string): string => (text.lineOf(url) ? url : originalOf(url));
  return picturesWithoutAlt(blocksIn(text, trees))
    .map(asTyped)
    .map((url) => ({
      severity: 'warning',
      file,
      line: text.lineOf(url),
      message: `the picture "${url.slice(0, 100)}" has no alt text`,
      fix: 'Describe it: on Gemini and Gopher, that text is all that a reader sees of it.',
    }));
}
