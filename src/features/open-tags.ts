import { HIDING_ELEMENTS, neverClosed } from '../document/html/never-closed.ts';
import { visit } from '../document/mdast/nodes.ts';
import type { Plugin } from '../site/config/plugin-types.ts';

const HIDING_START = new RegExp(`<(?:!--|${HIDING_ELEMENTS.join('|')})`, 'i');

/** A comment or a tag such as `<title>`, never closed, hides all that follows it on the page. */
export const openTags: Plugin = {
  name: 'Open tags',
  transform(root, { text, warn }) {
    if (!HIDING_START.test(text)) return;
    let html = '';
    visit(root, (node) => {
      if (node.type === 'html') html += `${node.value}\n`;
    });
    const opening = neverClosed(html);
    if (!opening) return;
    const name = /^<([a-z]+)/i.exec(opening)?.[1];
    warn(
      `${name ? `<${name}>` : 'this comment'} is never closed, so it hides the rest of the text`,
      `Close it with ${name ? `</${name}>` : '-->'} or, to show it as text, put it in \`backticks\`.`,
      opening,
    );
  },
};
