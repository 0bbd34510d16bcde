// Times whole builds and the preview beside Hugo's. Usage: build.js [--runs N] [--newer-hugo PATH] [FOLDER...]
// A folder holds the same posts as two sites, in triptych/ and hugo/. It is copied, never changed.

import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { writeHugoSite } from './hugo.js';
import {
  measured,
  median,
  printMachine,
  printTable,
  remove,
  scratchFolder,
  TRIPTYCH,
  timed,
  write,
} from './measure.js';
import { seededPosts, writeTriptychSite } from './posts.js';
import { saveToPage } from './preview.js';

const SIZES = [12, 100, 750, 7500];
const POSTS_FOR_VARIANTS = 750;
const MATH_AND_CALLOUT = '\nThe sum $\\sum_{i=1}^n i^2$ grows.\n\n> [!TIP]\n> Warm the pot.\n';
const VARIANTS = {
  'micromark alone': { settings: "markdown: { parser: 'micromark' }," },
  'math and callouts in one post of five': { settings: 'markdown: { math: true },', addition: MATH_AND_CALLOUT },
  search: { settings: 'search: true,' },
};

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '5' }, 'newer-hugo': { type: 'string' } },
  allowPositionals: true,
});
const scratch = scratchFolder();
// A bare environment keeps the caller's Node settings out of the figures.
const env = { PATH: process.env.PATH, HOME: scratch };

async function prepare(source) {
  const folder = join(scratch, 'sites');
  const [root, hugo] = [join(folder, 'triptych'), join(folder, 'hugo')];
  remove(folder);
  if (typeof source === 'string') {
    for (const name of ['triptych/data', 'hugo']) cpSync(join(source, name), join(folder, name), { recursive: true });
  } else {
    writeTriptychSite(root, seededPosts(source));
    writeHugoSite(hugo, seededPosts(source));
  }
  const config = readFileSync(join(root, 'data/articles.ts'), 'utf8');
  const { posts } = (await import(`data:text/javascript,${encodeURIComponent(config)}`)).default;
  return { root, hugo, config, posts: posts.toSorted((a, b) => b.date.localeCompare(a.date)) };
}

async function run(command, cwd, ...leftovers) {
  remove(...leftovers.map((name) => join(cwd, name)));
  await timed(['sync']);
  return measured(command, { cwd, env });
}

/** The three take turns, so that a slow minute slows them all. */
async function builds({ root, hugo, posts: [newest] }) {
  const results = { hugo: [], newer: [], cold: [], edit: [] };
  for (let turn = 0; turn < Number(values.runs); turn++) {
    results.hugo.push(await run(['hugo', '--quiet'], hugo, 'public'));
    if (values['newer-hugo']) results.newer.push(await run([values['newer-hugo'], '--quiet'], hugo, 'public'));
    results.cold.push(await run([...TRIPTYCH, 'build'], root, 'output', '.cache'));
    appendFileSync(join(root, `data/${newest.id}.md`), '\nOne more line.\n');
    results.edit.push(await run([...TRIPTYCH, 'build'], root));
  }
  const figure = (name, field) => median(results[name].map((result) => result[field]));
  const ratio = (name, field) => (figure(name, field) / figure('hugo', field)).toFixed(2);
  const time = (name) => `${figure(name, 'seconds').toFixed(2)} s`;
  return {
    times: [
      time('hugo'),
      values['newer-hugo'] ? time('newer') : '',
      time('cold'),
      ratio('cold', 'seconds'),
      time('edit'),
      ratio('edit', 'seconds'),
    ],
    memory: [`${figure('cold', 'megabytes').toFixed(0)} MB`, ratio('cold', 'megabytes')],
  };
}

async function previews({ root, hugo, posts }) {
  const [{ id, date }] = posts;
  const shared = { env, restMs: 1000 + posts.length / 2 };
  const ours = await saveToPage({
    ...shared,
    commandFor: (port) => [...TRIPTYCH, 'serve', '--http-port', port, '--gemini-port', '0', '--gopher-port', '0'],
    cwd: root,
    text: join(root, `data/${id}.md`),
    page: `${date}-${id}.html`,
  });
  const theirs = await saveToPage({
    ...shared,
    commandFor: (port) => ['hugo', 'server', '--bind', '127.0.0.1', '--port', port],
    cwd: hugo,
    text: join(hugo, `content/posts/${id}.md`),
    page: `posts/${id}/`,
  });
  return [...[theirs, ours].map((seconds) => `${Math.round(seconds * 1000)} ms`), (ours / theirs).toFixed(2)];
}

async function variantOf(source, { settings, addition }) {
  const site = await prepare(source);
  write(join(site.root, 'data/articles.ts'), site.config.replace('export default {', `$& ${settings}`));
  for (const { id } of site.posts.filter((_, at) => addition && at % 5 === 0))
    appendFileSync(join(site.root, `data/${id}.md`), addition);
  return site;
}

const TIMES = ['Hugo', 'Newer Hugo', 'Cold', 'To Hugo', 'Edit', 'To Hugo'];
const tables = {
  builds: [['Posts', ...TIMES, 'Memory', 'To Hugo']],
  variants: [['Posts', 'With', ...TIMES]],
  previews: [['Posts', '`hugo server`', '`serve`', 'Ratio']],
};
for (const source of positionals.length > 0 ? positionals : SIZES) {
  const site = await prepare(source);
  const count = site.posts.length;
  const { times, memory } = await builds(site);
  tables.builds.push([count, ...times, ...memory]);
  tables.previews.push([count, ...(await previews(site))]);
  for (const [name, variant] of count === POSTS_FOR_VARIANTS ? Object.entries(VARIANTS) : [])
    tables.variants.push([count, name, ...(await builds(await variantOf(source, variant))).times]);
}
for (const table of Object.values(tables)) printTable(table);
printMachine();
