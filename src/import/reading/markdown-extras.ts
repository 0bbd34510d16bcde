// The additions of kramdown and Goldmark that CommonMark would show as text.
import { slug } from 'github-slugger';
import { decodePath } from '../../base/text/urls.ts';
import type { Fields } from '../../load/entry-fields.ts';

export const CODE = /^[ \t]*(`{3,}|~{3,}).*\n[\s\S]*?^[ \t]*\1|(`+)[^`\n].*?\2/gm;

export function outsideCode(text: string, change: (prose: string) => string): string {
  const spans: string[] = [];
  const prose = text.replace(CODE, (code) => `\0${spans.push(code) - 1}\0`);
  return change(prose).replace(/\0(\d+)\0/g, (_, index: string) => spans[Number(index)] ?? '');
}

/** Other generators keep a heading's capitals in its anchor. `textAt` gives the text that a link leads to. */
export function withOurAnchors(text: string, textAt: (link: string) => string | undefined): string {
  return text.replace(/(?<=\]\()([^\s()#]*)#([^\s()]+)(?=\))/g, (whole, link: string, anchor: string) => {
    const [ours, target = ''] = [slug(decodePath(anchor)), textAt(decodePath(link))];
    const isHeading = [...target.matchAll(/^#+ (.*)/gm)].some(([, words = '']) => slug(words.trim()) === ours);
    return isHeading && !target.includes(`"${anchor}"`) ? `${link}#${ours}` : whole;
  });
}

/** Obsidian's comments, which no reader saw, and the marks that name its blocks. */
export function withoutObsidianComments(text: string): string {
  const spans = new RegExp(`${CODE.source}|(%%[\\s\\S]*?(?:%%|(?![\\s\\S]))| \\^[a-z\\d-]{4,}$)`, 'gm');
  return text.replace(spans, (whole, _fence, _ticks, hidden?: string) => (hidden ? '' : whole));
}

/** kramdown rules a table with `+` too, and lets it do without a heading. */
function withPlainTables(prose: string): string {
  return prose.replace(/(?<=^|\n\n)(?:\|.*(?:\n|$))+/g, (table) => {
    const isRule = (row: string): boolean => /^[|+:=\s-]+$/.test(row) && /[=-]/.test(row);
    const lines = table.trimEnd().split('\n');
    const start = lines.findIndex((row) => !isRule(row));
    const [rows, rule = ''] = [lines.filter((row) => !isRule(row)), lines[start + 1]];
    const cells = (rows[0] ?? '').replace(/^\||\|\s*$/g, '').split(/(?<!\\)\|/).length;
    const head = isRule(rule)
      ? [rows.shift(), rule.replace(/\+/g, '|').replace(/=/g, '-')]
      : [`|${' |'.repeat(cells)}`, `|${'-|'.repeat(cells)}`];
    return start === -1 || cells < 2 ? table : `${[...head, ...rows].join('\n')}\n`;
  });
}

/** Gives the text without kramdown's marks, and whether any attributes were lost with them. */
export function withoutKramdown(text: string, fields: Fields): { text: string; lostAttributes: boolean } {
  let lostAttributes = false;
  const plain = outsideCode(text, (prose) =>
    withPlainTables(prose)
      .replace(/^(#{1,6} .*?) *\{: ?(#[\w-]+) *\} *$/gm, '$1 {$2}')
      .replace(/\{::comment\}[\s\S]*?\{:\/(?:comment)?\}/g, '')
      .replace(/^(?:[-*]|1\.) .*\n *\{: ?toc *\} *$/gm, () => {
        fields.toc = true;
        return '';
      })
      // CommonMark reads Markdown inside HTML wherever an empty line sets it apart.
      .replace(/<(\w+)([^<>]*?) markdown=["']?(?:1|block)["']?([^<>]*)>([\s\S]*?)<\/\1>/g, '<$1$2$3>\n\n$4\n\n</$1>')
      .replace(/\{:[ .#\w][^{}\n]*\}/g, () => {
        lostAttributes = true;
        return '';
      }),
  );
  return { text: plain, lostAttributes };
}

/** Python-Markdown needs no space after a heading's `#`, and takes `:::python` in indented code for its language. */
export function withoutPythonMarks(text: string): string {
  return outsideCode(text, (prose) =>
    prose
      .replace(/^#{1,6}(?=[^#\s!])/gm, '$& ')
      .replace(/(?<=^|\n\n)(?: {4,}|\t+)(?::{3,}|#!)[\w+#-]+(?: hl_lines=.*)?\n/g, ''),
  );
}
