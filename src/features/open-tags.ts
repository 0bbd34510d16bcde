import type { Plugin } from '../plugins/types.ts';
import { visit } from '../sources/nodes.ts';
import { matchesAt } from '../text/search.ts';

const SWALLOWING_TAG = /<(title|textarea|script|style|xmp|plaintext|template)[\s>]/i;
const SWALLOWING_TAG_HERE = new RegExp(SWALLOWING_TAG, 'iy');

/** One of these tags in a sentence, never closed, hides all that follows it in every tree. */
export const openTags: Plugin = {
  name: 'Open tags',
  transform(root, { text, warn }) {
    if (!matchesAt(text, '<', SWALLOWING_TAG_HERE)) return;
    visit(root, (node) => {
      const [opening, name] =
        (node.type === 'html' && !node.value.startsWith('<!--') && SWALLOWING_TAG.exec(node.value)) || [];
      if (!opening || text.toLowerCase().includes(`</${name?.toLowerCase()}`)) return;
      warn(
        `<${name}> is never closed, so it hides the rest of the text`,
        'Close it or, to show it as text, put it in `backticks`.',
        opening,
      );
    });
  },
};
