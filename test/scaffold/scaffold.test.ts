import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withEntry } from '../../src/scaffold/insert-entry.ts';
import { idFrom } from '../../src/scaffold/new-entry.ts';
import { makeSite, post, snapshot, temporaryFolder, triptych, writeFiles } from '../support/site.ts';

test('a new site builds and passes check, before and after a new post', async () => {
  const cwd = join(temporaryFolder(), 'my notes');
  writeFiles(cwd, { '.gitignore': 'mine' });
  expect((await triptych(['init', cwd])).status).toBe(0);
  expect(readFileSync(join(cwd, '.gitignore'), 'utf8')).toBe('mine');
  expect(
    (await triptych(['new', 'Second thoughts', '--tags', 'tea, travel', '--date', '2026-03-01'], { cwd })).status,
  ).toBe(0);
  expect(readFileSync(join(cwd, 'data/articles.ts'), 'utf8')).toContain(
    "  posts: [\n    { id: 'second-thoughts', title: 'Second thoughts', date: '2026-03-01', tags: ['tea', 'travel'] },\n    // The text",
  );
  expect(await triptych(['build'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect((await triptych(['check', '--strict'], { cwd })).stdout).toBe('0 errors, 0 warnings.\n');
  expect(existsSync(join(cwd, 'output/gemini/articles/second-thoughts.gmi'))).toBe(true);
  const before = snapshot(cwd);
  expect((await triptych(['init', cwd])).status).toBe(1);
  expect(snapshot(cwd)).toEqual(before);
});

test('a template folder is copied without its output and its links', async () => {
  const template = makeSite(
    { title: 'Themed' },
    {
      'static/a.css': '',
      'output/old': '',
      Makefile: 'theirs',
      'package.json': '{ "dependencies": { "triptych": "^1", "sass": "^1" } }',
    },
  );
  symlinkSync(template.path('Makefile'), template.path('static/link'));
  const folder = temporaryFolder();
  await triptych(['init', folder, '--template', template.root, '--use', 'git@example.org:t.git']);
  expect(snapshot(folder)).toEqual({
    '.gitignore': expect.any(String),
    Makefile: 'theirs',
    'data/articles.ts': expect.stringContaining('Themed'),
    'static/a.css': '',
    'tsconfig.json': expect.any(String),
    'package.json': expect.stringMatching(/"triptych": "git\+ssh:\/\/git@example.org:t.git",\s+"sass"/),
  });
  expect((await triptych(['init', temporaryFolder(), '--template', 'nowhere'])).stderr).toContain(
    'there is no folder nowhere',
  );
});

test('copied templates build the same site, and edits to them are kept', async () => {
  const site = makeSite({ posts: [post('a')] });
  await site.build();
  expect((await site.cli(['templates', 'html/layout'])).stdout).toBe('Created templates/html/layout.eta\n');
  await site.cli(['templates']);
  expect((await site.build()).written).toBe(0);
  site.write({ 'static/style.css': 'mine' });
  expect((await site.cli(['templates', 'style.css'])).stderr).toContain('kept');
  expect((await site.cli(['templates', 'html/layuot'])).stderr).toContain('Did you mean "html/layout"?');
});

test.each([
  ['{ posts: [] }', true, "{ posts: [\n  { id: 'n' },\n] }"],
  ['{ posts: [a] }', true, "{ posts: [{ id: 'n' }, a] }"],
  ['{ posts: [a] }', false, "{ posts: [a, { id: 'n' }] }"],
  [
    '{\r\n\tposts: [ // newest\r\n\t\t"a",\r\n\t] }',
    true,
    '{\r\n\tposts: [ // newest\r\n\t\t{ id: "n" },\r\n\t\t"a",\r\n\t] }',
  ],
  ['{ posts: [\n  a // last ]\n] } as const', false, "{ posts: [\n  a, // last ]\n  { id: 'n' }\n] } as const"],
  ['{ posts: [ /* one\n two */ a] }', true, "{ posts: [{ id: 'n' },  /* one\n two */ a] }"],
  [
    'defineSite({\n  // posts: [],\n  title,\n})',
    true,
    "defineSite({\n  // posts: [],\n  title,\n  posts: [{ id: 'n' }],\n})",
  ],
  [
    '{ posts }; const posts: P[] = [\n  // none\n]',
    true,
    "{ posts }; const posts: P[] = [\n  { id: 'n' },\n  // none\n]",
  ],
])('an entry goes into %j', (before, atStart, after) => {
  expect(withEntry(`export default ${before}`, 'posts', { id: 'n' }, atStart)).toBe(`export default ${after}`);
});

test('new takes its options, keeps an oldest-first order, and never overwrites', async () => {
  const site = makeSite({ posts: [post('old', { date: '2020-01-01' }), post('later')] }, { 'data/idea.md': 'Mine' });
  const title = `It's "$&" \\ </script>`;
  for (const args of [
    [title, '--draft', '--id', 'odd'],
    ['Contact', '--page', '--gemtext'],
  ])
    expect((await site.cli(['new', ...args])).status).toBe(0);
  expect(readFileSync(site.path('data/articles.ts'), 'utf8')).toMatch(
    /"later".*id: "odd".*draft: true.*pages: \[\{ id: "contact"/s,
  );
  await site.build({ drafts: true });
  expect(site.read('gemini/articles/odd.gmi')).toContain(`# ${title}\n`);
  expect(existsSync(site.path('data/contact.gmi'))).toBe(true);
  const before = snapshot(site.path('data'));
  for (const args of [['Idea'], ['Old'], ['?'], ['X', '--date', '2026-02-30'], ['X', '--id', '../x']])
    expect((await site.cli(['new', ...args])).status).toBe(1);
  expect(snapshot(site.path('data'))).toEqual(before);
});

test.each(['posts: [].concat([])', 'posts: [], ...{ posts: [] }'])(
  'with %s, new prints the entry to paste',
  async (code) => {
    const site = makeSite({}, {}, code);
    const before = readFileSync(site.path('data/articles.ts'));
    expect((await site.cli(['new', 'Tea', '--date', '2026-03-01'])).stdout).toContain(
      "{ id: 'tea', title: 'Tea', date: '2026-03-01' },",
    );
    expect(readFileSync(site.path('data/articles.ts'))).toEqual(before);
  },
);

test.each([
  ["Thé à l'ancienne!", 'the-a-lancienne'],
  ['Чайный сад', 'чайный-сад'],
  ['お茶 が 2', 'お茶-が-2'],
])('the id for %s is %s', (title, id) => {
  expect(idFrom(title)).toBe(id);
});

test.each(['triptych', '^1.0.0', 'npm:triptych'])(
  '--use %s is refused, since npm would ask the registry',
  async (name) => {
    const folder = temporaryFolder();
    expect((await triptych(['init', folder, '--use', name])).stderr).toContain('is not a git URL');
    expect(snapshot(folder)).toEqual({});
  },
);

test('upgrade replaces the release that a site holds, and nothing of its own', async () => {
  const old = 'vendor/triptych-1.0.9-0000.tgz';
  const manifest = JSON.stringify({ dependencies: { triptych: `file:${old}`, sharp: '1' } });
  const site = makeSite({}, { [old]: 'old', 'package.json': manifest, Makefile: 'mine' });
  expect((await site.cli(['upgrade'])).status).toBe(0);
  const files = snapshot(site.root);
  const { dependencies } = JSON.parse(files['package.json']);
  expect([files[old], files.Makefile, dependencies.sharp]).toEqual([undefined, 'mine', '1']);
  expect(files[dependencies.triptych.replace('file:', '')].length).toBeLessThan(1e6);
});

test('with discover, new writes where the site looks', async () => {
  const site = makeSite({ discover: 'posts/**/*.md' });
  const before = readFileSync(site.path('data/articles.ts'));
  await site.cli(['new', 'Tea: #1', '--date', '2026-03-01', '--tags', 'a']);
  for (const words of ['Some words', 'More words']) await site.cli(['new', '--note', words]);
  expect((await site.build()).problems).toEqual([]);
  expect(readFileSync(site.path('data/articles.ts'))).toEqual(before);
  for (const label of ['tea-1.gmi 2026-03-01 Tea: #1', ' Some words', ' More words'])
    expect(site.read('gemini/index.gmi')).toContain(label);
});
