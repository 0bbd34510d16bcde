import { fail } from '../base/problems.ts';
import { suggestion } from '../base/text/suggest.ts';
import type { Plugin } from '../site/config/plugin-types.ts';
import { TREES } from '../site/config/trees.ts';

const MARK = /^\s*<!--\s*(?:only:([^>]*?)|\/only)\s*-->\s*$/;

/** Keeps the lines between `<!-- only: gemini gopher -->` and `<!-- /only -->` to those trees. */
export const passages: Plugin = {
  name: 'Passages',
  transformSource(text, { tree, entry }) {
    if (!text.includes('<!--') || !/<!--\s*(?:only:|\/only)/.test(text)) return text;
    let fence: string | undefined;
    let open: { line: number; isShown: boolean } | undefined;
    const kept = text.split('\n').filter((line, index) => {
      const ticks = /^\s*(`{3,}|~{3,})/.exec(line)?.[1];
      if (ticks && (!fence || ticks.startsWith(fence))) fence = fence ? undefined : ticks;
      const mark = fence ? null : MARK.exec(line);
      const place = { file: entry.source, line: index + 1 };
      if (!mark && !fence && /<!--\s*only:/.test(line.replace(/`[^`]*`/g, '')))
        fail('this mark is not alone on its line', { ...place, fix: 'Give it a line of its own.' });
      if (!mark) return open?.isShown ?? true;
      const trees = mark[1]?.split(/[\s,]+/).filter(Boolean);
      const unknown = trees?.find((name) => !TREES.some((known) => known === name));
      if (unknown) fail(`"${unknown}" is not a tree`, { ...place, fix: suggestion(unknown, TREES) });
      if (Boolean(trees) === Boolean(open))
        fail(open ? 'a passage starts inside another' : 'this ends no passage', {
          ...place,
          fix: 'Pair each <!-- only: TREE --> with a <!-- /only -->.',
        });
      open = trees && { line: place.line, isShown: trees.includes(tree) };
      return false;
    });
    if (open)
      fail('this passage never ends', {
        file: entry.source,
        line: open.line,
        fix: 'End it with <!-- /only --> on a line of its own.',
      });
    return kept.join('\n');
  },
};
