// Keeps the lines between `<!-- only: gemini gopher -->` and `<!-- /only -->` to those trees.

import { fail } from '../base/problems.ts';
import { isSlipFor, suggestion } from '../base/text/suggest.ts';
import { isSourceOfKind } from '../document/formats.ts';
import { gemtextLines } from '../document/gemtext.ts';
import { type ParserName, parseMarkdown } from '../document/markdown/parse.ts';
import { Places } from '../document/source/places.ts';
import type { Plugin } from '../site/config/plugin-types.ts';
import { TREES, type Tree } from '../site/config/trees.ts';

const MARK = /^\s*<!--\s*(?:only:([^>]*?)|\/only)\s*-->\s*$/;
// The start of a comment and its first words. It also matches a damaged start, such as `<!–` or `<--`.
const COMMENT = /<(?:!\s?[-–—]*|[-–—]+!?)(?=\s{0,99}([^<>\n]{4,80}))/g;
const TREE_NAMES = [...TREES, 'web'];
const JOINING_WORDS = ['and', 'or', 'for', 'on', 'in', 'begin', 'start'];

/** Whether a comment's words are `only` and names of trees, give or take a letter. */
function isMeantAsMark(comment: string): boolean {
  if (comment.startsWith('only:')) return true;
  const words = comment.toLowerCase().match(/[a-z]+/g) ?? [];
  if (words.length > 8 || !words.some((word) => isSlipFor('only', word))) return false;
  const others = words.filter((word) => !isSlipFor('only', word) && !JOINING_WORDS.includes(word));
  return others.length > 0 && others.every((word) => TREE_NAMES.some((name) => isSlipFor(name, word)));
}

/**
 * Gives a test for the places where a mark is only being shown. A fence that is never closed does not count, and nor
 * does indented code: either is easy to make by mistake, and would publish the passage.
 */
function examplesIn(text: string, file: string, parser: ParserName): (offset: number, line: number) => boolean {
  if (isSourceOfKind('markdown', file)) {
    const places = new Places(text, parseMarkdown(text, parser, file));
    return (offset, line) => {
      const isFirstOnLine = text.slice(places.startOfLine(line), offset).trim() === '';
      const isInline = places.at(offset) === 'escaped' || (places.at(offset) === 'code span' && !isFirstOnLine);
      return isInline || places.at(offset) === 'fenced code';
    };
  }
  // Other kinds of source have no code that we can tell, but their writers quote with backticks too.
  const lines = isSourceOfKind('gemtext', file) ? gemtextLines(text) : [];
  const lastClose = lines.findLastIndex(({ kind }) => kind === 'close');
  return (offset, line) => (lines[line - 1]?.kind === 'preformatted' && line <= lastClose) || text[offset - 1] === '`';
}

/** For each line, the trees that get it: all if that is undefined, and none for a mark. */
type TreesByLine = (string[] | undefined)[] | undefined;

function treesByLine(text: string, file: string, parser: ParserName): TreesByLine {
  if (!text.includes('<')) return undefined;
  const suspects = [...text.matchAll(COMMENT)].filter(([, words = '']) => isMeantAsMark(words));
  if (suspects.length === 0 && !/<!--\s*\/?only\b/.test(text)) return undefined;
  const isExample = examplesIn(text, file, parser);
  let open: { line: number; trees: string[] } | undefined;
  let [nextStart, nextSuspect] = [0, 0];
  const byLine = text.split('\n').map((content, index) => {
    const [start, place] = [nextStart, { file, line: index + 1 }];
    nextStart += content.length + 1;
    const onLine: number[] = [];
    while ((suspects[nextSuspect]?.index ?? Infinity) < nextStart) onLine.push(suspects[nextSuspect++]?.index ?? 0);
    const mark = MARK.exec(content);
    if (!mark || isExample(start + content.indexOf('<'), place.line)) {
      const missed = onLine.find((offset) => !isExample(offset, place.line));
      if (missed === undefined) return open?.trees;
      const isCrowded = /^<!--\s*only:[^>\n]*-->/.test(text.slice(missed, nextStart));
      fail(isCrowded ? 'this mark is not alone on its line' : 'this looks like the mark of a passage, but is not one', {
        ...place,
        fix: 'Give it a line of its own, as in <!-- only: gemini -->. To show it, put it in `backticks`.',
      });
    }
    const trees = mark[1]?.split(/[\s,]+/).filter(Boolean);
    const unknown = trees?.find((name) => !TREES.some((known) => known === name));
    if (unknown) fail(`"${unknown}" is not a tree`, { ...place, fix: suggestion(unknown, TREES) });
    if (Boolean(trees) === Boolean(open))
      fail(open ? 'a passage starts inside another' : 'this ends no passage', {
        ...place,
        fix: 'Pair each <!-- only: TREE --> with a <!-- /only -->, and close any fence before them.',
      });
    open = trees && { line: place.line, trees };
    return [];
  });
  if (open)
    fail('this passage never ends', { file, line: open.line, fix: 'End it with <!-- /only --> on a line of its own.' });
  return byLine;
}

function shownTo(tree: Tree | undefined, text: string, byLine: TreesByLine): string {
  if (!byLine) return text;
  const isShown = (trees: string[] | undefined): boolean => !trees || (tree !== undefined && trees.includes(tree));
  return text
    .split('\n')
    .filter((_, index) => isShown(byLine[index]))
    .join('\n');
}

/** The text as one tree gets it or, without a tree, what all of them get. */
export function withoutPassages(text: string, file: string, parser: ParserName, tree?: Tree): string {
  return shownTo(tree, text, treesByLine(text, file, parser));
}

export function passages(parser: ParserName): Plugin {
  // Each tree asks about the same text in turn.
  let latest: { text: string; file: string; byLine: TreesByLine } | undefined;
  return {
    name: 'Passages',
    transformSource(text, { tree, entry: { source: file } }) {
      if (latest?.text !== text || latest.file !== file)
        latest = { text, file, byLine: treesByLine(text, file, parser) };
      return shownTo(tree, text, latest.byLine);
    },
  };
}
