import { lineAt } from '../../../base/text/clean.ts';
import { visit } from '../../mdast/nodes.ts';
import type { Extension } from './extension.ts';

const COMMENT = /%%(?<!\S%%)[^%`](?:[^%]|%(?!%)){0,5000}(?<!\\)%%(?!\S)/;

/** Obsidian hides `%% this %%` and Markdown does not, so a pasted note could give away what its writer kept back. */
export const percentComments: Extension = (root, { text, warn }) => {
  const comment = text.includes('%%') && COMMENT.exec(text);
  if (!comment) return;
  let isInProse = false;
  visit(root, (node) => {
    isInProse ||= node.type === 'text' && !node.data?.isVerbatim && /(?<!\S)%%/.test(node.value);
  });
  if (isInProse)
    warn(
      'what stands between %% and %% is published, though Obsidian hides it',
      'Take it out or, to show it, write \\%% for each mark.',
      lineAt(text, comment.index),
    );
};
