import type { RootContent } from 'mdast';
import { requirePackage } from '../../../base/package.ts';
import { messageOf } from '../../../base/problems.ts';
import { lineAt, oneLine } from '../../../base/text/clean.ts';
import { replaceNodes } from '../../mdast/nodes.ts';
import type { Extension } from './extension.ts';
import { sourceOf } from './extension.ts';

/** TeX becomes raw MathML, which the protocols without HTML then read as they do any other. */
export const math: Extension = (root, { text, warn }) => {
  if (!text.includes('$') && !text.includes('math')) return;

  function rendered(tex: string, displayMode: boolean, node: RootContent): string | undefined {
    try {
      const temml = requirePackage<typeof import('temml')>('temml');
      return temml.renderToString(tex, { displayMode, throwOnError: true, xml: true });
    } catch (error) {
      const cause = oneLine(messageOf(error)).slice(0, 200);
      const line = node.position?.start.line ?? lineAt(text, text.indexOf(tex));
      warn(`this math is shown as it was typed: ${cause}`, 'Mend the TeX, or write \\$ for a dollar.', line);
      return undefined;
    }
  }

  replaceNodes(root, (node): RootContent[] | undefined => {
    if (node.type === 'inlineMath') {
      const source = sourceOf(node, text);
      // GitHub's other form, $`x`$, keeps Markdown from reading the TeX.
      const tex = node.value.replace(/^`(.*)`$/s, '$1');
      const value = rendered(tex, source.startsWith('$$'), node);
      return [
        value
          ? { type: 'html', value, data: { words: tex } }
          : { type: 'text', value: source, data: { isVerbatim: true } },
      ];
    }
    if (node.type !== 'math' && !(node.type === 'code' && node.lang === 'math')) return undefined;
    const value = rendered(node.value, true, node);
    if (value) return [{ type: 'paragraph', children: [{ type: 'html', value }] }];
    return [{ type: 'code', value: node.type === 'math' ? `$$\n${node.value}\n$$` : node.value }];
  });
};
