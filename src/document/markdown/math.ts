// TeX becomes raw MathML, which the protocols without HTML then read as they do any other.

import type { Root, RootContent } from 'mdast';
import { requirePackage } from '../../base/package.ts';
import { messageOf } from '../../base/problems.ts';
import { oneLine } from '../../base/text/clean.ts';
import { oneOf, pattern } from '../../base/text/patterns.ts';
import { decodeEntities } from '../html/parser.ts';
import { replaceNodes } from '../mdast/nodes.ts';
import { type Finding, type Places, type Report, startOf } from '../source/places.ts';
import type { Formula } from './formulas.ts';
import type { HiddenSpan } from './hidden-spans.ts';

const ENVIRONMENT = oneOf('align alignat eqnarray equation gather multline split');
// Temml refuses these in a formula that is not displayed.
const DISPLAYED_ENVIRONMENT = pattern()`\\begin\{${ENVIRONMENT}\*?\}|\\tag\b`;
const MARKDOWN_ESCAPE = /\\([\\*_[\]<>#`])/g;

const NAME = String.raw`\s*\{?(\\[a-zA-Z]+)\}?\s*`;
const GROUP = String.raw`\{(?:[^{}]|\{[^{}]*\})*\}`;
const parameters = (count = '0'): string => '#1#2#3#4#5#6#7#8#9'.slice(0, 2 * Number(count));

/** What MathJax accepts, in the form that Temml does. A definition must be global to outlive its formula. */
const REWRITES: [pattern: string, rewrite: (whole: string, first: string, second?: string) => string][] = [
  [
    String.raw`\\(begin|end)\{eqnarray\*?\}`,
    (_, side) => (side === 'begin' ? '\\begin{darray}{rcl}' : '\\end{darray}'),
  ],
  [String.raw`\\(?:re)?newcommand${NAME}(?:\[(\d)\])?`, (_, name, count) => `\\gdef${name}${parameters(count)}`],
  [String.raw`\\DeclareMathOperator\*?${NAME}(${GROUP})`, (_, name, body) => `\\gdef${name}{\\operatorname${body}}`],
  [String.raw`\\def\b`, () => '\\gdef'],
  [String.raw`\\mbox\b`, () => '\\text'],
  [String.raw`\\require${GROUP}`, () => ''],
  // As in `\text{file_name}` and `T_\vec u`.
  [String.raw`\\text\w{0,2}\{[^{}$]*\}`, (text) => text.replace(/(?<!\\)[_#%&]/g, '\\$&')],
  [String.raw`([_^])(\\(?:vec|hat|bar|tilde)(?: \w|${GROUP}))`, (_, mark, accented) => `${mark}{${accented}}`],
];

function forTemml(tex: string): string {
  return REWRITES.reduce((text, [pattern, rewrite]) => text.replace(new RegExp(pattern, 'g'), rewrite), tex);
}

/** The math of one text, in which a macro holds from its definition on. */
export class TextMath {
  readonly #macros = {};
  readonly #places: Places;
  readonly #report: Report;

  constructor(places: Places, report: Report) {
    this.#places = places;
    this.#report = report;
  }

  #render(tex: string, isDisplayed: boolean): string | Error {
    const temml = requirePackage<typeof import('temml')>('temml');
    const displayMode = isDisplayed || DISPLAYED_ENVIRONMENT.test(tex);
    try {
      return temml.renderToString(forTemml(tex), { displayMode, macros: this.#macros, throwOnError: true, xml: true });
    } catch (error) {
      return new Error(messageOf(error));
    }
  }

  #mathml(tex: string, isDisplayed: boolean, offset: number, severity: Finding['severity']): string | undefined {
    const first = this.#render(tex, isDisplayed);
    if (typeof first === 'string') return first;
    // Other generators read Markdown inside math, so their writers escape its marks there.
    const second = this.#render(tex.replace(MARKDOWN_ESCAPE, '$1'), isDisplayed);
    if (typeof second === 'string') return second;
    const message = `this math is shown as it was typed: ${oneLine(first.message).slice(0, 200)}`;
    this.#report({ severity, message, fix: 'Mend the TeX, or write \\$ for a dollar.', offset });
    return undefined;
  }

  spanOf({ start, end, opener, isDisplayed, isBlock, tex: written }: Formula): HiddenSpan {
    const isInHtml = this.#places.at(start) === 'words in HTML';
    const typed = this.#places.text.slice(start, end);
    // GitHub's other form, $`x`$, keeps Markdown from reading the TeX.
    let tex = isInHtml ? decodeEntities(written) : written.replace(/^`(.*)`$/s, '$1');
    // Where every command has two backslashes, the writer has escaped them for Markdown.
    if (opener.startsWith('\\\\') || (/\\\\[a-z]{2}/.test(tex) && !/(?<!\\)\\[a-z]/i.test(tex)))
      tex = tex.replace(MARKDOWN_ESCAPE, '$1');
    // Release 1.1 read only these forms as math, and a site with a fault in another must still pass --strict.
    const isOldForm = isBlock ? opener === '$$' : /^(\$\$|\$(?=\S))[^$\n]+(?:\$\$|(?<=\S)\$)$/.test(typed);
    const content = (): RootContent[] => {
      const value = this.#mathml(tex, isDisplayed, start, isOldForm && !isInHtml ? 'warning' : 'notice');
      if (value) return [{ type: 'html', value, ...(!isBlock && { data: { words: tex } }) }];
      return [{ type: 'text', value: isInHtml ? decodeEntities(typed) : typed, data: { isVerbatim: true } }];
    };
    return { start, end, isBlock, typed, content };
  }

  replaceFences(root: Root): void {
    replaceNodes(root, (node): RootContent[] | undefined => {
      if (node.type !== 'code' || node.lang !== 'math') return undefined;
      const value = this.#mathml(node.value, true, startOf(node), 'warning');
      return [value ? { type: 'paragraph', children: [{ type: 'html', value }] } : { type: 'code', value: node.value }];
    });
  }
}
