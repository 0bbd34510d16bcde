// These install from the npm registry, so they are not part of `make test`.
import { cpSync, existsSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { program } from '../support/programs.ts';
import { makeSite, post, REPOSITORY, run, temporaryFolder, triptych, writeFiles } from '../support/site.ts';

const WORDS_OF_1_0 = `home allPosts posts noPosts tags tag tagged author date updated draft older newer alsoOn feed notes
  links backToText image table skipToContent contents linkedFrom translations previousPage nextPage search noResults
  needsJavaScript moved notFound notFoundText`;
const FIRST_DICTIONARY = Object.fromEntries(WORDS_OF_1_0.split(/\s+/).map((key) => [key, key]));

async function succeed(command, args, cwd) {
  const result = await run(command, args, { cwd });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

async function commitAll(folder) {
  for (const step of ['init -q', 'add -A', '-c user.name=test -c user.email=test@example.org commit -qm copy'])
    await succeed(program('git'), step.split(' '), folder);
}

/** A repository of the working tree's files, with nothing installed or compiled. */
async function freshClone() {
  const git = program('git');
  const clone = temporaryFolder();
  const names = (await succeed(git, ['ls-files', '-co', '--exclude-standard', '-z'], REPOSITORY)).split('\0');
  for (const name of names)
    if (name && existsSync(join(REPOSITORY, name))) cpSync(join(REPOSITORY, name), join(clone, name));
  await commitAll(clone);
  return clone;
}

async function expectInstallDeploys(source, ...flags) {
  const [prefix, site] = [temporaryFolder(), temporaryFolder()];
  writeFiles(prefix, { 'package.json': '{}' });
  await succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...flags, source], prefix);
  cpSync(join(REPOSITORY, 'data'), join(site, 'data'), { recursive: true });
  const config = readFileSync(join(site, 'data/articles.ts'), 'utf8');
  writeFiles(site, {
    'data/articles.ts': config.replace('posts: [', "deploy: { web: { tree: 'html', to: 'live' } }, posts: ["),
  });
  await succeed(join(prefix, 'node_modules/.bin/triptych'), ['deploy'], site);
  expect(readdirSync(join(site, 'live'))).toEqual(expect.arrayContaining(['index.html', 'style.css']));
  return prefix;
}

test('a fresh clone builds with make, and its package works elsewhere, types included', {
  timeout: 600_000,
}, async () => {
  const clone = await freshClone();
  await succeed('make', [], clone);
  expect(await succeed('make', ['-s'], clone)).toMatch(/^Built \d+ files in output: 0 written, 0 removed.\n$/);
  expect(Number.parseInt(await succeed('du', ['-sm', 'node_modules'], clone), 10)).toBeLessThanOrEqual(90);
  expect(existsSync(join(clone, 'node_modules/typescript'))).toBe(false);
  const archive = (await succeed('npm', ['pack', '--silent'], clone)).trim().split('\n').at(-1);
  const prefix = await expectInstallDeploys(join(clone, archive));

  writeFiles(prefix, {
    'site.mts': "import { defineSite } from 'triptych';\nexport default defineSite({ title: 'T', psots: [] });",
    'words.mts': `import type { Words } from 'triptych';\nexport const own: Words = ${JSON.stringify(FIRST_DICTIONARY)};`,
  });
  const { stdout } = await run(
    join(REPOSITORY, 'node_modules/.bin/tsc'),
    ['--noEmit', '--strict', '--module', 'nodenext', 'site.mts', 'words.mts'],
    { cwd: prefix },
  );
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^site.mts.*'psots' does not exist/)]);
});

test('installed from a git URL, it builds and deploys', { timeout: 600_000 }, async () => {
  await expectInstallDeploys(`git+file://${await freshClone()}`);
});

test('sass, installed in a clone as its error advises, is still there after a pull', { timeout: 600_000 }, async () => {
  const clone = await freshClone();
  await succeed('npm', ['install', '--prefer-offline', '--ignore-scripts', '--no-audit', 'sass'], clone);
  // A pull leaves the lockfile newer than the install, and bmake counts only whole seconds.
  const anHourAgo = new Date(Date.now() - 3_600_000);
  utimesSync(join(clone, 'node_modules/.package-lock.json'), anHourAgo, anHourAgo);
  writeFiles(clone, { 'static/extra.scss': 'a { b { color: red } }' });
  expect(await succeed(program('bmake'), [], clone)).toContain('npm ci');
  expect(readFileSync(join(clone, 'output/html/extra.css'), 'utf8')).toContain('a b');
});

test('a site from init builds in a clone of its own, search included, and its types are checked', {
  timeout: 600_000,
}, async () => {
  const [site, clone] = [temporaryFolder(), temporaryFolder()];
  await triptych(['init', site]);
  const config = readFileSync(join(site, 'data/articles.ts'), 'utf8').replace('posts: [', 'search: true, posts: [');
  writeFiles(site, { 'data/articles.ts': config });
  await commitAll(site);
  await succeed(program('git'), ['clone', '-q', site, clone]);
  await succeed(program('bmake'), [], clone);
  expect(await succeed('make', ['-s'], clone)).toMatch(/^Built \d+ files in output: 0 written/);
  expect(existsSync(join(clone, 'output/html/search.html'))).toBe(true);
  const tsc = () => run(join(REPOSITORY, 'node_modules/.bin/tsc'), ['--noEmit'], { cwd: clone });
  expect(await tsc()).toMatchObject({ status: 0 });
  writeFiles(clone, { 'data/articles.ts': config.replace('search:', 'serach:') });
  expect((await tsc()).stdout).toContain("'serach' does not exist");

  writeFiles(clone, { 'data/articles.ts': config });
  await triptych(['upgrade', '--root', clone, '--use', `file://${await freshClone()}`]);
  expect(await succeed('make', ['-s'], clone)).toContain('Built');
  expect(readdirSync(join(clone, 'vendor'))).toEqual([]);
});

test('without the optional dependencies, a clone compiles and builds a large site to the same bytes', {
  timeout: 600_000,
}, async () => {
  const clone = await freshClone();
  await succeed('npm', ['ci', '--omit=optional', '--ignore-scripts', '--prefer-offline', '--no-audit'], clone);
  await succeed('make', ['compile'], clone);
  expect(existsSync(join(clone, 'node_modules/satteri'))).toBe(false);
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': 'Some *text* and a [link](a.md).\n\n'.repeat(5000) });
  await succeed(join(clone, 'bin/triptych.cjs'), ['build'], site.root);
  const without = site.output();
  await site.build();
  expect(site.output()).toEqual(without);
});

test('where satteri has no binary, make installs its WebAssembly build, which gives the same bytes', {
  timeout: 600_000,
}, async () => {
  const clone = await freshClone();
  // npm then chooses packages as it would on that system.
  expect(await run('make', ['compile'], { cwd: clone, env: { npm_config_os: 'openbsd' } })).toMatchObject({
    status: 0,
  });
  expect(readdirSync(join(clone, 'node_modules/@bruits'))).toEqual(['satteri-wasm32-wasi']);
  await succeed('node', ['-e', `require('./dist/packages/satteri.cjs').markdownToMdast('a')`], clone);
  const site = makeSite({ posts: [post('a')] }, { 'data/a.md': 'Some *text* and a [link](a.md).' });
  expect(await run(join(clone, 'bin/triptych.cjs'), ['build'], { cwd: site.root })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const withWebAssembly = site.output();
  await site.build();
  expect(site.output()).toEqual(withWebAssembly);
});
