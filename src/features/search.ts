// MiniSearch is plain JavaScript and gives one file, so it runs on any system and its outputs can be listed ahead.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT, requirePackage, resolvePackage } from '../base/package.ts';
import type { Plugin, TextReader } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { dictionaries } from '../site/dictionaries.ts';

// Chinese and Japanese have no spaces, so each of their characters is a term.
const TERM =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}])+/gu;

type MiniSearch = new (options: object) => { addAll(documents: object[]): void };

export function search(settings: Settings): Plugin {
  const title = dictionaries(settings)(settings.language).search;
  return {
    name: 'Search',
    menu: [{ path: 'search.html', label: title }],
    outputs({ posts, pages }) {
      const entries = [...posts, ...pages].filter(({ trees }) => trees.includes('html'));
      const library = readFileSync(join(resolvePackage('minisearch'), '../../umd/index.js'), 'utf8');
      const index = ({ text, url }: TextReader): string => {
        const options = { fields: ['title', 'tags', 'text'], storeFields: ['title', 'date', 'summary', 'url'] };
        const engine = new (requirePackage<MiniSearch>('minisearch'))({
          ...options,
          tokenize: (words: string) => words.match(TERM) ?? [],
        });
        engine.addAll(
          entries.map(({ id, title, date, summary, tags }) => ({
            id,
            title,
            date,
            summary,
            tags: tags.join(' '),
            text: text(id),
            url: url(id),
          })),
        );
        // A script, unlike a fetch, also loads from a disk.
        return `globalThis.searchData = ${JSON.stringify({ options, term: TERM.source, index: JSON.stringify(engine) })};\n`;
      };
      const script = `${library.replace(/^\/\/# sourceMappingURL.*/m, '')}\n${readFileSync(`${PACKAGE_ROOT}assets/search/search.js`, 'utf8')}`;
      return [
        { tree: 'html', path: 'search.html', template: 'search', title },
        { tree: 'html', path: 'search.js', content: script },
        { tree: 'html', path: 'search-index.js', content: index, key: JSON.stringify(entries) + library },
      ];
    },
  };
}
