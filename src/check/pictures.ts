import type { Problem } from '../problems.ts';
import type { LoadedText } from '../render/texts/documents.ts';
import type { Entry } from '../site/model.ts';
import { allBlocks } from '../sources/document.ts';
import { visit } from '../sources/nodes.ts';

/** In raw HTML, alt="" is how an author marks a decoration, so only a missing attribute counts. */
export function picturesWithoutAlt({ documentFor, lineOf }: LoadedText, { source: file, trees }: Entry): Problem[] {
  const urls: string[] = [];
  for (const block of [...new Set(trees.map(documentFor))].flatMap(allBlocks)) {
    visit(block, (node) => {
      if (node.type === 'image' && !node.alt?.trim()) urls.push(node.url);
      if (node.type !== 'html') return;
      for (const tag of node.value.match(/<img\s[^<>]*>/gi) ?? []) {
        if (!/\salt\b/i.test(tag)) urls.push(/\ssrc\s*=\s*["']?([^"'\s>]*)/i.exec(tag)?.[1] ?? '');
      }
    });
  }
  const fix = 'Describe it: on Gemini and Gopher, that text is all that a reader sees of it.';
  return urls.map((url) => ({
    severity: 'warning',
    file,
    line: lineOf(url),
    message: `the picture "${url.slice(0, 100)}" has no alt text`,
    fix,
  }));
}
