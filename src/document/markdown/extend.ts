import type { Root } from 'mdast';
import { autolinks } from './extensions/autolinks.ts';
import { callouts } from './extensions/callouts.ts';
import { codeTitles } from './extensions/code-titles.ts';
import { emoji } from './extensions/emoji.ts';
import type { ExtensionContext } from './extensions/extension.ts';
import { headingIds } from './extensions/heading-ids.ts';
import { lineJoins } from './extensions/line-joins.ts';
import { losses } from './extensions/losses.ts';
import { math } from './extensions/math.ts';
import { percentComments } from './extensions/percent-comments.ts';
import { rawCode } from './extensions/raw-code.ts';
import { tildes } from './extensions/tildes.ts';

/** Applies what our Markdown has beyond GitHub's. Those that need the parser's own positions come first. */
export function extendMarkdown(
  root: Root,
  context: ExtensionContext,
  turnedOn: { math: boolean; emoji: boolean },
): void {
  const extensions = [
    rawCode,
    losses,
    percentComments,
    tildes,
    turnedOn.math && math,
    autolinks,
    callouts,
    headingIds,
    codeTitles,
    turnedOn.emoji && emoji,
    lineJoins,
  ];
  for (const extension of extensions) if (extension) extension(root, context);
}
