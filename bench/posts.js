// Seeded posts of about 8 kB, with the mix of prose, links, lists, code and raw HTML of a technical blog.
import { join } from 'node:path';
import { write } from './measure.js';

const WORDS =
  `the a of to and in is that for with as on by this we it from at which tea leaf water kettle garden harvest
  steep pour measure taste season mountain valley morning temperature porcelain fermentation compare remember
  carefully slowly afterwards because although between through different particular traditional café it’s`.split(/\s+/);

export function seededPosts(count, blocksPerPost = 34) {
  let state = 1;
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
  const words = (least, most) => some(least, most, () => WORDS[below(WORDS.length)]).join(' ');
  const marked = () =>
    [
      () => `[${words(1, 3)}](https://example.org/${below(99_999)})`,
      () => `\`${words(1, 2)}\``,
      () => `*${words(1, 2)}*`,
      () => (below(20) ? words(1, 3) : `[${words(1, 3)}](post-${below(count)}.md)`),
    ][below(4)]();
  const sentence = () => `The ${words(3, 9)} ${marked()} ${words(2, 8)}.`;
  const paragraph = () => some(1, 4, sentence).join('\n');
  const row = () => `| ${some(3, 3, () => words(1, 3)).join(' | ')} |`;
  const block = () => {
    const kind = below(100);
    if (kind < 62) return paragraph();
    if (kind < 76) return `## ${words(2, 5)}`;
    if (kind < 87) return some(2, 6, () => `- ${sentence()}`).join('\n');
    if (kind < 95) return `\`\`\`rust\n${some(2, 10, () => `    ${words(2, 6)};`).join('\n')}\n\`\`\``;
    if (kind < 97) return `> ${sentence()}`;
    if (kind < 98) return [row(), '|---|---|---|', ...some(2, 6, row)].join('\n');
    return `<details>\n<summary>${words(2, 4)}</summary>\n\n${paragraph()}\n\n</details>`;
  };
  return Array.from({ length: count }, (_, n) => {
    const date = new Date(Date.UTC(2014, 0, 1 + below(4400))).toISOString().slice(0, 10);
    const body = `${some(blocksPerPost, blocksPerPost, block).join('\n\n')}\n`;
    return {
      id: `post-${n}`,
      title: words(3, 7),
      date,
      tags: [`topic${n % 40}`, `year${date.slice(0, 4)}`],
      summary: words(6, 12),
      body,
    };
  });
}

export function writeTriptychSite(root, posts, settings = {}) {
  for (const { id, body } of posts) write(join(root, `data/${id}.md`), body);
  const site = {
    title: 'Bench',
    url: 'https://localhost/',
    gemini: { url: 'gemini://localhost/' },
    gopher: { url: 'gopher://localhost/' },
    ...settings,
    posts: posts.map(({ body, ...entry }) => entry),
  };
  write(join(root, 'data/articles.ts'), `export default ${JSON.stringify(site, null, 1)};\n`);
}
