import type { Nodes } from 'mdast';
import { anyOf, oneOf, pattern } from '../base/text/patterns.ts';
import { isBlockNode, showsAddress } from '../document/mdast/nodes.ts';
import type { Plugin } from '../site/config/plugin-types.ts';

/** Opening and closing double quotes, then single ones, for the languages that differ from English. */
const QUOTES: Record<string, string> = {
  de: '„“‚‘',
  cs: '„“‚‘',
  fr: '«»‹›',
  es: '«»“”',
  it: '«»“”',
  ru: '«»„“',
  pl: '„”«»',
};

const ELIDED_WORD = oneOf('tis twas twere twill em til till cause bout round n t s nam ere ello');
// As in '90s and '05, but not in a quotation such as '42 cups'.
const SHORT_YEAR = /\d\d(?:s|(?!\d|[^']*'(?!\p{L})))/u;
// What follows an apostrophe that opens a word.
const ELIDED = pattern('iu')`^(?:${SHORT_YEAR}|${ELIDED_WORD}(?!\p{L}))`;
// A word that has one of these keeps its punctuation.
const CODE_LIKE = anyOf([
  /\w[[(=]['"]/, // x['key'] and a="b"
  /:\/\/|-->|<--/, // an address or an arrow
  /\w--[;)]/, // i--;
  /\w--\w+[./]\w|\w[./]\w+--/, // my--file.txt
  /\.\.\.?\/|\/\.\.\./, // ../tea and /usr/...
  /[({[]\.\.\.\w/, // f(...rest)
]);

export const smartPunctuation: Plugin = {
  name: 'Smart punctuation',
  transform(root, { entry }) {
    const quotes = QUOTES[entry.language.split('-')[0] ?? ''] ?? '“”‘’';
    // A quote's side depends on the character before it, which may be in another node.
    let before = ' ';
    let isOpen = { "'": false, '"': false };

    function curled(mark: "'" | '"', previous: string, following: string): string {
      const opens = /[\s([{–—"'/-]/.test(previous) && !/^\s/.test(following);
      // Feet and inches.
      if (/\d/.test(previous) && !isOpen[mark] && !/^\p{L}/u.test(following)) return mark;
      const isApostrophe =
        mark === "'" && (opens ? ELIDED.test(following) : !isOpen[mark] || /^\p{L}/u.test(following));
      if (isApostrophe) return '’';
      isOpen[mark] = opens;
      return quotes.charAt((mark === '"' ? 0 : 2) + (opens ? 0 : 1));
    }

    function smartened(value: string): string {
      return value.replace(/\S+/g, (word, start: number) => {
        if (CODE_LIKE.test(word)) return word;
        const curl = (mark: string, at: number): string =>
          curled(mark as "'" | '"', value[start + at - 1] ?? before, value.slice(start + at + 1, start + at + 200));
        // `--flag` is no dash.
        return word
          .replace(/["']/g, curl)
          .replaceAll('---', '—')
          .replace(/(?<=\S)--|--(?!\w)/g, '–')
          .replaceAll('...', '…');
      });
    }

    function visit(node: Nodes): void {
      if (node.type === 'text' && !node.data?.isVerbatim) {
        const { value } = node;
        node.value = smartened(value);
        before = value.at(-1) ?? before;
      } else if ('children' in node && !showsAddress(node)) {
        if (isBlockNode(node)) [before, isOpen] = [' ', { "'": false, '"': false }];
        for (const child of node.children) visit(child);
      } else if (node.type !== 'html' || node.data?.words) {
        before = node.type === 'break' ? ' ' : 'x';
      }
    }
    visit(root);
  },
};
