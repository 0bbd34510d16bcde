// Times whole builds beside Hugo's. Usage: build.js [--runs N] [--skip-slow] [FOLDER...]
// A folder holds the same posts as three sites, in triptych/, hugo/ and eleventy/. It is copied, never changed.

import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { median, printTable, remove, scratchFolder, TRIPTYCH, timed, write } from './measure.js';
import { writeEleventySite, writeHugoSite } from './peers.js';
import { seededPosts, writeTriptychSite } from './posts.js';
import { saveToPage } from './preview.js';

const options = { runs: { type: 'string', default: '5' }, 'skip-slow': { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const scratch = scratchFolder();
// A bare environment keeps the caller's Node settings out of the figures.
const env = { PATH: process.env.PATH, HOME: scratch };

function prepare(source, index) {
  const folder = join(scratch, `sites-${index}`);
  if (typeof source === 'string') {
    cpSync(source, folder, { recursive: true, filter: (path) => !/\/(output|public|_site|\.cache)$/.test(path) });
  } else {
    const posts = seededPosts(source);
    writeTriptychSite(join(folder, 'triptych'), posts);
    writeHugoSite(join(folder, 'hugo'), posts);
    writeEleventySite(join(folder, 'eleventy'), posts);
  }
  return folder;
}

async function measure(command, cwd, ...leftovers) {
  remove(...leftovers.map((name) => join(cwd, name)));
  await timed(['sync']);
  const report = join(scratch, 'memory');
  const seconds = await timed(['/usr/bin/time', '-f', '%M', '-o', report, ...command], { cwd, env });
  return { seconds, megabytes: Number(readFileSync(report, 'utf8')) / 1024 };
}

async function compare(folder) {
  const root = join(folder, 'triptych');
  const texts = readdirSync(join(root, 'data'))
    .filter((name) => name.endsWith('.md'))
    .sort();
  const config = readFileSync(join(root, 'data/articles.ts'), 'utf8');
  const build = (source, ...leftovers) => {
    if (source) write(join(root, 'data/articles.ts'), source);
    return measure([...TRIPTYCH, 'build'], root, ...leftovers);
  };
  const cases = {
    Hugo: () => measure(['hugo', '--quiet'], join(folder, 'hugo'), 'public'),
    'Triptych, cold': () => build(config, 'output', '.cache'),
    'Triptych, one text edited': () => {
      appendFileSync(join(root, 'data', texts[texts.length >> 1]), '\nOne more line.\n');
      return build();
    },
    'Triptych, one post added': () => {
      write(join(root, 'data/added.md'), 'A new post.\n');
      return build(
        config.replace(/posts"?: \[/, "$&{ id: 'added', title: 'Added', date: '2030-01-01', tags: ['topic1'] },"),
      );
    },
  };
  const slowCases = {
    'Triptych, cold, micromark only': () =>
      build(config.replace('export default {', "$& markdown: { parser: 'micromark' },"), 'output', '.cache'),
    Eleventy: () =>
      measure([join(scratch, 'node_modules/.bin/eleventy'), '--quiet'], join(folder, 'eleventy'), '_site'),
  };
  const results = new Map();
  for (let run = 0; run < Number(values.runs); run++) {
    for (const [name, action] of Object.entries({
      ...cases,
      ...(run === 0 && !values['skip-slow'] ? slowCases : {}),
    })) {
      results.set(name, [...(results.get(name) ?? []), await action()]);
    }
  }
  write(join(root, 'data/articles.ts'), config);
  const seconds = await saveToPage(root, join(root, 'data', texts[texts.length >> 1]), env);
  const preview = [texts.length, 'Preview, from save to page', `${seconds.toFixed(2)} s`, '', '', ''];
  const figure = (name, field) => median(results.get(name).map((result) => result[field]));
  const ratio = (name, field) => (figure(name, field) / figure('Hugo', field)).toFixed(2);
  const rows = [...results.keys()].map((name) => [
    texts.length,
    name,
    `${figure(name, 'seconds').toFixed(2)} s`,
    ratio(name, 'seconds'),
    `${figure(name, 'megabytes').toFixed(0)} MB`,
    ratio(name, 'megabytes'),
  ]);
  return [...rows, preview];
}

if (!values['skip-slow']) await timed(['npm', 'install', '--prefix', scratch, '--ignore-scripts', '@11ty/eleventy@3']);
const rows = [['Posts', 'Build', 'Time', 'To Hugo', 'Peak memory', 'To Hugo']];
for (const [index, source] of (positionals.length > 0 ? positionals : [750, 7500]).entries())
  rows.push(...(await compare(prepare(source, index))));
if (!values['skip-slow']) {
  const root = join(scratch, 'short');
  writeTriptychSite(root, seededPosts(50_000, 2));
  const { seconds, megabytes } = await measure([...TRIPTYCH, 'build'], root);
  rows.push(['50000 short', 'Triptych, cold', `${seconds.toFixed(2)} s`, '', `${megabytes.toFixed(0)} MB`, '']);
}
printTable(rows);
