// The same posts as a Hugo site. Hugo writes three trees, but converts only the HTML.
import { join } from 'node:path';
import { write } from './measure.js';

function withFrontMatter({ id, body, ...fields }) {
  return `---\n${JSON.stringify(fields)}\n---\n${body}`;
}

export function writeHugoSite(root, posts) {
  for (const post of posts) write(join(root, `content/posts/${post.id}.md`), withFrontMatter(post));
  const plain = (mediaType, path) => ({ mediaType, path, isPlainText: true });
  const trees = ['html', 'gemini', 'gopher'];
  const config = {
    baseURL: 'https://localhost/',
    rssLimit: 20,
    taxonomies: { tag: 'tags' },
    markup: { highlight: { codeFences: false }, goldmark: { renderer: { unsafe: true } } },
    mediaTypes: { 'text/gemini': { suffixes: ['gmi'] } },
    outputFormats: { gemini: plain('text/gemini', 'gemini'), gopher: plain('text/plain', 'gopher') },
    outputs: { home: [...trees, 'rss'], page: trees, section: ['html'], taxonomy: trees, term: trees },
  };
  write(join(root, 'config.json'), JSON.stringify(config));
  for (const suffix of ['html', 'gemini.gmi', 'gopher.txt']) {
    write(
      join(root, `layouts/_default/single.${suffix}`),
      `{{ .Title }}\n{{ .${suffix === 'html' ? '' : 'Raw'}Content }}`,
    );
    write(
      join(root, `layouts/_default/list.${suffix}`),
      '{{ range .Pages }}{{ .RelPermalink }} {{ .Title }}\n{{ end }}',
    );
  }
}
