import { readFileSync } from 'node:fs';
import type { HLJSApi, LanguageFn } from 'highlight.js';
import type { Code } from 'mdast';
import { once } from '../base/memoize.ts';
import { PACKAGE_ROOT, requirePackage } from '../base/package.ts';
import { codeOf } from '../base/problems.ts';
import { visit } from '../document/mdast/nodes.ts';
import type { Plugin } from '../site/config/plugin-types.ts';

// highlight.js knows a language's other names only once it is loaded.
const ALIASES: Record<string, string> = {
  javascript: 'js jsx mjs cjs',
  typescript: 'ts tsx',
  xml: 'html svg xhtml rss atom',
  bash: 'sh zsh ksh',
  shell: 'console shell-session',
  python: 'py',
  ruby: 'rb',
  rust: 'rs',
  yaml: 'yml',
  ini: 'toml',
  markdown: 'md',
  cpp: 'c++ cc hpp',
  c: 'h',
  csharp: 'cs c#',
  go: 'golang',
  makefile: 'make mk',
  perl: 'pl',
  haskell: 'hs',
  lisp: 'elisp emacs-lisp common-lisp cl',
  kotlin: 'kt',
  dockerfile: 'docker',
  diff: 'patch',
  latex: 'tex',
  powershell: 'ps1',
  clojure: 'clj',
  ocaml: 'ml',
  json: 'jsonc',
};
const EMBEDDED: Record<string, string[]> = { xml: ['css', 'javascript'], shell: ['bash'] };
const STYLESHEET = 'highlight.css';

const highlighter = once(() => requirePackage<HLJSApi>('highlight.js/lib/core'));

function load(name: string): boolean {
  if (highlighter().listLanguages().includes(name)) return true;
  try {
    highlighter().registerLanguage(name, requirePackage<LanguageFn>(`highlight.js/lib/languages/${name}`));
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return false;
    throw error;
  }
  return (EMBEDDED[name] ?? []).every(load);
}

function highlighted({ lang, value }: Code): string | null {
  const [written = ''] = /^[\w+#-]+/.exec(lang?.toLowerCase() ?? '') ?? [];
  const language = Object.keys(ALIASES).find((name) => ALIASES[name]?.split(' ').includes(written)) ?? written;
  if (!/^[\w-]+$/.test(language) || !load(language)) return null;
  // A language colours what it embeds only if that is loaded, so each text starts from its own languages alone.
  const wanted = [language, ...(EMBEDDED[language] ?? [])];
  for (const other of highlighter().listLanguages())
    if (!wanted.includes(other)) highlighter().unregisterLanguage(other);
  return highlighter().highlight(value, { language, ignoreIllegals: true }).value;
}

const stylesheet = (): string => readFileSync(`${PACKAGE_ROOT}assets/highlight/${STYLESHEET}`, 'utf8');

export const highlight: Plugin = {
  name: 'Highlighting',
  styles: [STYLESHEET],
  outputs: ({ staticFiles, trees }) =>
    staticFiles.has(STYLESHEET) || !trees.includes('html')
      ? []
      : [{ tree: 'html', path: STYLESHEET, content: stylesheet() }],
  transform(root, { entry, cached }) {
    const blocks: Code[] = [];
    visit(root, (node) => node.type === 'code' && node.lang && blocks.push(node));
    if (blocks.length === 0) return;
    const { version } = requirePackage<{ version: string }>('highlight.js/package.json');
    const key = JSON.stringify([version, blocks.map(({ lang, value }) => [lang, value])]);
    const html = JSON.parse(
      cached(`highlight ${entry.source}`, key, () => JSON.stringify(blocks.map(highlighted))),
    ) as (string | null)[];
    for (const [index, block] of blocks.entries()) block.data = { ...block.data, html: html[index] ?? undefined };
  },
};
