import type { Nodes } from 'mdast';
import { isBlockNode, showsAddress } from '../document/mdast/nodes.ts';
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

// Words that open with an apostrophe, and years such as '90s or '05.
const ELIDED =
  /^(?:\d\d(?:s|(?!\d|[^']*'(?!\p{L})))|(?:tis|twas|twere|twill|em|till?|cause|bout|round|n|t|s|nam|ere|ello)(?!\p{L}))/iu;
// Such as x['key'], a="b", i--; or my--file.txt.
const CODE_LIKE = /\w[[(=]['"]|:\/\/|-->|<--|\w--[;)]|\w--\w+[./]\w|\w[./]\w+--|\.\.\.?\/|\/\.\.\.|[({[]\.\.\.\w/;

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
