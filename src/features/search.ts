// The index is a grid of small MiniSearch indexes. A row holds some entries, so that an edit indexes only their texts.
// A column holds the words with some first letters, so that a reader fetches only those.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type MiniSearch from 'minisearch';
import { memoize } from '../base/memoize.ts';
import { PACKAGE_ROOT, requirePackage, resolvePackage } from '../base/package.ts';
import { digest } from '../base/text/digest.ts';
import type { EntryInfo, FileOutput, Plugin, TextReader } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { dictionaries } from '../site/languages.ts';

const TERMS_FILE = `${PACKAGE_ROOT}assets/search/terms.cjs`;
const FIELDS = ['title', 'tags', 'text'];
const ENTRIES_PER_ROW = 50;
const MOST_COLUMNS = 16;

/** The terms of a text, column by column. */
type Splitter = (text: string) => string[][];

function rowsOf(entries: EntryInfo[]): EntryInfo[][] {
  const shown = entries.filter(({ trees }) => trees.includes('html'));
  return Array.from({ length: Math.ceil(shown.length / ENTRIES_PER_ROW) }, (_, row) =>
    shown.slice(row * ENTRIES_PER_ROW, (row + 1) * ENTRIES_PER_ROW),
  );
}

/** It keeps the terms of one row's texts, since each cell of the row needs them. */
function splitter(columns: number): Splitter {
  const { termsOf } = requirePackage<{ termsOf(text: string): string[] }>(TERMS_FILE);
  const known = new Map<string, string[][]>();
  return (text) =>
    memoize(known, text, () => {
      if (known.size > FIELDS.length * ENTRIES_PER_ROW) known.clear();
      const terms = Array.from({ length: columns }, (): string[] => []);
      for (const term of termsOf(text)) terms[term.charCodeAt(0) % columns]?.push(term);
      return terms;
    });
}

/** A script, unlike a fetch, also loads from a disk. */
const assignment = (name: string, value: unknown): string => `globalThis.${name} = ${JSON.stringify(value)};\n`;

function cell(entries: EntryInfo[], row: number, column: number, split: Splitter): FileOutput {
  const content = ({ text }: TextReader): string => {
    const tokenize = (words: string): string[] => split(words)[column] ?? [];
    const engine = new (requirePackage<typeof MiniSearch>('minisearch'))({ fields: FIELDS, tokenize });
    engine.addAll(entries.map(({ id, title, tags }) => ({ id, title, tags: tags.join(' '), text: text(id) })));
    return assignment(`searchData.cells['${row}-${column}']`, JSON.stringify(engine));
  };
  const key = entries.map(({ id }) => id).join('\n');
  return { tree: 'html', path: `search-index/${row}-${column}.js`, group: `row ${row}`, key, content };
}

const textFileOf = (id: string): string => `text-${Buffer.from(digest(id), 'base64url').toString('hex', 0, 6)}`;

/** The words of one entry, which a reader fetches only to see those around a match. */
function textFile({ id }: EntryInfo, row: number): FileOutput {
  const name = textFileOf(id);
  const content = ({ text }: TextReader): string =>
    assignment(`searchData.texts['${name}']`, text(id).replace(/\s+/g, ' ').trim().normalize());
  return { tree: 'html', path: `search-index/${name}.js`, group: `row ${row}`, key: id, content };
}

function indexFiles(rows: EntryInfo[][]): FileOutput[] {
  const columns = Math.min(Math.max(1, rows.length - 1), MOST_COLUMNS);
  const split = splitter(columns);
  const listed = rows.flat().map(({ id, title, date }) => ({ id, title, date }));
  const content = ({ url }: TextReader): string => {
    const entries = listed.map((entry) => ({ ...entry, url: url(entry.id), file: textFileOf(entry.id) }));
    return assignment('searchData', {
      fields: FIELDS,
      rows: rows.length,
      columns,
      entries,
      cells: {},
      texts: {},
    });
  };
  return [
    { tree: 'html', path: 'search-index.js', key: JSON.stringify(listed), content },
    ...rows.flatMap((entries, row) => [
      ...Array.from({ length: columns }, (_, column) => cell(entries, row, column, split)),
      ...entries.map((entry) => textFile(entry, row)),
    ]),
  ];
}

export function search(settings: Settings): Plugin {
  const title = dictionaries(settings)(settings.language).search;
  return {
    name: 'Search',
    menu: [{ path: 'search.html', label: title }],
    outputs({ posts, pages }) {
      const library = readFileSync(join(resolvePackage('minisearch'), '../../umd/index.js'), 'utf8');
      const own = [TERMS_FILE, `${PACKAGE_ROOT}assets/search/search.js`]
        .map((file) => readFileSync(file, 'utf8'))
        .join('');
      return [
        { tree: 'html', path: 'search.html', template: 'search', title },
        { tree: 'html', path: 'search.js', content: `${library.replace(/^\/\/# sourceMappingURL.*/m, '')}\n${own}` },
        // Oldest first, so that a new post changes only the last row.
        ...indexFiles([...rowsOf(pages), ...rowsOf(posts.toReversed())]),
      ];
    },
  };
}
