// The additions of kramdown and Goldmark that CommonMark would show as text.
import type { Fields } from '../load/entry-fields.ts';

export const CODE = /^[ \t]*(`{3,}|~{3,}).*\n[\s\S]*?^[ \t]*\1|(`+)[^`\n].*?\2/gm;

function outsideCode(text: string, change: (prose: string) => string): string {
  const spans: string[] = [];
  const prose = text.replace(CODE, (code) => `\0${spans.push(code) - 1}\0`);
  return change(prose).replace(/\0(\d+)\0/g, (_, index: string) => spans[Number(index)] ?? '');
}

/** `## Title {#id}` keeps its anchor. */
export function withoutHeadingIds(text: string): string {
  return outsideCode(text, (prose) =>
    prose.replace(/^(#{1,6} )(.*?) *\{:? ?#([\p{L}\p{N}_.:-]+)[^{}\n]*\} *$/gmu, '$1<a id="$3"></a>$2'),
  );
}

/** Gives the text without kramdown's marks, and whether any attributes were lost with them. */
export function withoutKramdown(text: string, fields: Fields): { text: string; lostAttributes: boolean } {
  let lostAttributes = false;
  const plain = outsideCode(text, (prose) =>
    prose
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
