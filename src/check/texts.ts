import type { Nodes } from 'mdast';
import type { Problem } from '../base/problems.ts';
import { visit } from '../document/mdast/nodes.ts';
import { blocksIn, type LoadedText } from '../render/texts/documents.ts';
import type { Entry } from '../site/model.ts';

const NEEDS_NO_END = /^(?:br|hr|wbr|p|li|dt|dd|tr|td|th|thead|tbody|col|img)$/i;

/** In raw HTML, alt="" is how an author marks a decoration, so only a missing attribute counts. */
function picturesWithoutAlt(node: Nodes): string[] {
  if (node.type === 'image') return node.alt?.trim() ? [] : [node.url];
  const tags = (node.type === 'html' && node.value.match(/<img\s[^<>]*>/gi)) || [];
  return tags.filter((tag) => !/\salt\b/i.test(tag)).map((tag) => /\ssrc\s*=\s*["']?([^"'\s>]*)/i.exec(tag)?.[1] ?? '');
}

/** Words such as `Vec<String>`, which Markdown takes for HTML. */
function wordsTakenForTags(nodes: Nodes[]): string[] {
  const html = nodes.flatMap((node) => (node.type === 'html' ? node.value : []));
  const closed = new Set(
    html
      .join()
      .toLowerCase()
      .match(/(?<=<\/)[\w-]+/g),
  );
  return html.filter(
    (tag) =>
      /^<[\w-]+>$/.test(tag) && !NEEDS_NO_END.test(tag.slice(1, -1)) && !closed.has(tag.slice(1, -1).toLowerCase()),
  );
}

export function faultsInText(text: LoadedText, { source: file, trees }: Entry): Problem[] {
  const nodes: Nodes[] = [];
  for (const block of blocksIn(text, trees)) visit(block, (node) => nodes.push(node));
  const warning = (near: string, message: string, fix: string): Problem => ({
    severity: 'warning',
    file,
    line: text.lineOf(near),
    message,
    fix,
  });
  return [
    ...nodes
      .flatMap(picturesWithoutAlt)
      .map((url) =>
        warning(
          url,
          `the picture "${url.slice(0, 100)}" has no alt text`,
          'Describe it: on Gemini and Gopher, that text is all that a reader sees of it.',
        ),
      ),
    ...wordsTakenForTags(nodes).map((tag) =>
      warning(
        tag,
        `${tag} is taken for an HTML tag, so no reader sees it`,
        'Close it or, to show it as text, put it in `backticks`.',
      ),
    ),
  ];
}
