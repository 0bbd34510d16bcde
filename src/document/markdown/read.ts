// Reads Markdown: GitHub's, by either parser, and then what ours has beyond it.
import type { Root } from 'mdast';
import { Places, type Report } from '../source/places.ts';
import { codeTitles, headingIds } from './extensions/attributes.ts';
import { autolinks } from './extensions/autolinks.ts';
import { callouts } from './extensions/callouts.ts';
import type { ExtensionContext } from './extensions/extension.ts';
import { losses } from './extensions/losses.ts';
import { emoji, lineJoins, tildes } from './extensions/prose.ts';
import { markVerbatim } from './extensions/verbatim.ts';
import { formulasIn } from './formulas.ts';
import { type HiddenSpan, replaceStandIns, withStandIns } from './hidden-spans.ts';
import { TextMath } from './math.ts';
import { type ParserName, parseMarkdown } from './parse.ts';

export interface MarkdownOptions extends Omit<ExtensionContext, 'places'> {
  parser: ParserName;
  file?: string;
  math?: boolean;
  emoji?: boolean;
}

const EXTENSIONS = [markVerbatim, losses, tildes, autolinks, callouts, headingIds, codeTitles, emoji, lineJoins];

// Not in `100%%`, or in R's `a%%b`.
const PERCENT_MARK = /(?<!\w)%%(?!%)|(?<!%)%%(?![\w%])/g;

/** Obsidian hides `%% this %%`, and all that follows a mark which is never closed. A pasted note must not show them. */
function percentCommentsIn(places: Places, report: Report): HiddenSpan[] {
  const { text } = places;
  const comments: HiddenSpan[] = [];
  for (const { index: start } of text.includes('%%') ? text.matchAll(PERCENT_MARK) : []) {
    if (start < (comments.at(-1)?.end ?? 0) || !places.isRunningText(start) || /\d/.test(text[start - 1] ?? ''))
      continue;
    let close = text.indexOf('%%', start + 2);
    while (close !== -1 && /code|escaped/.test(places.at(close))) close = text.indexOf('%%', close + 2);
    if (close === -1 && !/^\n?%%\s/.test(text.slice(Math.max(0, start - 1), start + 3))) continue;
    comments.push({ start, end: close === -1 ? text.length : close + 2, isBlock: false, typed: '', content: () => [] });
    report({
      severity: 'notice',
      message: `what ${close === -1 ? 'follows this %%' : 'stands between %% and %%'} is left out, as Obsidian hides it`,
      fix: 'Take it out or, to show it, write \\%% for each mark.',
      offset: start,
    });
  }
  return comments;
}

export function readMarkdown(text: string, options: MarkdownOptions): { root: Root; places: Places } {
  const { parser, file, report } = options;
  let root = parseMarkdown(text, parser, file);
  let places = new Places(text, root);
  let spans: HiddenSpan[] = [];

  /** Parses the text again, with stand-ins in the place of these spans too. */
  function hide(more: HiddenSpan[]): void {
    if (more.length === 0) return;
    spans = [...spans, ...more].sort((a, b) => a.start - b.start);
    const shown = withStandIns(text, spans);
    root = parseMarkdown(shown, parser, file);
    places = new Places(shown, root, text);
  }

  hide(percentCommentsIn(places, report));
  const math = options.math ? new TextMath(places, report) : undefined;
  if (math) hide(formulasIn(places).map((formula) => math.spanOf(formula)));
  if (spans.length > 0) replaceStandIns(root, spans);
  math?.replaceFences(root);

  const context = { places, report, calloutTitles: options.calloutTitles };
  for (const extension of EXTENSIONS) if (extension !== emoji || options.emoji) extension(root, context);
  return { root, places };
}
