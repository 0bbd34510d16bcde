import type { Nodes } from 'mdast';
import { textOf } from '../document/mdast/nodes.ts';
import type { Plugin } from '../site/config/plugin-types.ts';

/** Opening and closing double quotes, then single ones. */
const QUOTES: Record<string, string> = {
  en: '“”‘’',
  de: '„“‚‘',
  cs: '„“‚‘',
  fr: '«»‹›',
  es: '«»“”',
  it: '«»“”',
  ru: '«»„“',
  pl: '„”«»',
};

export const smartPunctuation: Plugin = {
  name: 'Smart punctuation',
  transform(root, { entry }) {
    const quotes = QUOTES[entry.language.split('-')[0] ?? ''] ?? '“”‘’';
    // A quote's side depends on the character before it, which may be in another node.
    let before = ' ';
    let isSingleOpen = false;

    function curl(mark: string, at: number, text: string): string {
      const opens = /[\s([{–—"'/-]/.test(text[at - 1] ?? before) && !/^\s/.test(text.slice(at + 1, at + 2));
      if (mark === '"') return quotes.charAt(opens ? 0 : 1);
      const isApostrophe = opens
        ? /^\d\ds/.test(text.slice(at + 1, at + 4))
        : !isSingleOpen || /^\p{L}/u.test(text.slice(at + 1, at + 2));
      if (isApostrophe) return '’';
      isSingleOpen = opens;
      return quotes.charAt(opens ? 2 : 3);
    }

    function visit(node: Nodes): void {
      if (node.type === 'link' && node.url.endsWith(textOf(node))) {
        before = 'x';
      } else if (node.type === 'text') {
        const { value } = node;
        // `--flag` is no dash.
        node.value = value
          .replace(/["']/g, curl)
          .replaceAll('---', '—')
          .replace(/(?<=\S)--|--(?!\w)/g, '–')
          .replaceAll('...', '…');
        before = value.at(-1) ?? before;
      } else if ('children' in node) {
        if (/^(?:paragraph|heading|tableCell)$/.test(node.type)) [before, isSingleOpen] = [' ', false];
        for (const child of node.children) visit(child);
      } else if (node.type !== 'html') {
        before = node.type === 'break' ? ' ' : 'x';
      }
    }
    visit(root);
  },
};
