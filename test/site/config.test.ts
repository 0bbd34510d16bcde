import { expect, test } from 'vitest';
import { makeSite, post } from '../support/site.ts';

const withConfig = (source, files = {}) => {
  const site = makeSite({}, files);
  site.write({ 'data/articles.ts': source });
  return site;
};

test('all mistakes are reported in one run, each with its line, entry, field and fix', async () => {
  const site = withConfig(
    `import { defineSite } from 'triptych';
export default defineSite({
  title: 'T', url: 'example.org',
  gohper: {}, feeds: { items: '5' },
  posts: [
    { id: 'a', title: 'A', date: '2026-02-30', sumary: 'x', mood: 1 },
    { id: 'gone', trees: ['gemnii'] },
  ],
});`,
    { 'data/a.md': '' },
  );
  expect((await site.errors()).map(({ file, line, message, fix }) => `${file}:${line} ${message} | ${fix}`)).toEqual([
    expect.stringMatching(/^data\/articles.ts:3 url: .*'https:\/\/example.org/),
    expect.stringMatching(/:4 feeds.items: cannot be "5" \| Write a whole number/),
    expect.stringMatching(/:4 gohper: is not a known key \| Did you mean "gopher"/),
    expect.stringMatching(/:6 posts\[0\] \("a"\) date: "2026-02-30" is impossible/),
    expect.stringMatching(/:6 posts\[0\] \("a"\) sumary: .*"summary"/),
    expect.stringMatching(/:6 posts\[0\] \("a"\) mood: .*"extra"/),
    expect.stringMatching(/:7 posts\[1\] \("gone"\) trees\[0\]: .*"gemini"/),
    expect.stringMatching(/:7 posts\[1\] \("gone"\) date: is missing \| Add date/),
    expect.stringMatching(/:7 posts\[1\] \("gone"\) id: there is no data\/gone.md/),
  ]);
});

test.each([
  [[post('../x')], {}, /"\.\.\/x".*cannot be part of an address/],
  [[post('a/../../b')], {}, /"a\/\.\.\/\.\.\/b".*cannot be part/],
  [[post('a'), post('A')], {}, /posts\[1\] \("A"\).*also the id of posts\[0\]/],
  [[post('a')], { 'data/a.md': '', 'data/a.gmi': '' }, /\("a"\).*data\/a.gmi and data\/a.md/],
  [[post('a')], { 'static/2026-01-31-A.html': '' }, /post "a" and static\/2026-01-31-A.html both need/],
  [[post('a', { tags: ['tea'] })], { 'static/_gemini/tea': '' }, /tag "tea" and static\/_gemini\/tea both need/],
])('bad ids and clashes name their entries: %#', async (posts, files, message) => {
  const site = makeSite({ posts }, files);
  expect((await site.errors())[0].message).toMatch(message);
  expect(site.output()).toEqual({});
});

test.each([
  ["export default {\n  title: 'T'\n  url: 'x' };", 3, /Unexpected token/],
  ['const a: number = 1;\nexport default { title: nothing };', 2, /nothing is not defined/],
  ["\nimport x from './gone.ts';\nexport default x;", 2, /cannot find the module/],
  ['export const site = {};', undefined, /exports no site/],
])('code that does not run is reported: %j', async (source, line, message) => {
  const [problem] = await withConfig(source).errors();
  expect([problem.file, problem.line, problem.message]).toEqual([
    'data/articles.ts',
    line,
    expect.stringMatching(message),
  ]);
});

test('the configuration is real TypeScript, with imports', async () => {
  const site = withConfig(
    `import { readFile } from 'node:fs/promises';
import { defineSite, type PostConfig } from 'triptych';
import base from './base.json' with { type: 'json' };
import { first } from './lib/posts.js';
const posts: PostConfig[] = [first];
const description = await readFile(new URL('note.txt', import.meta.url), 'utf8');
export default defineSite({ ...base, description, posts, dateFormat: (date: Date) => \`year \${date.getUTCFullYear()}\` });`,
    {
      'data/base.json': '{ "title": "T", "html": false, "gemini": { "url": "gemini://Thé.example" } }',
      'data/lib/posts.ts': "export const first = { id: 'a', title: 'On import.meta', date: new Date(0) } as const;",
      'data/note.txt': 'From a file',
      'data/a.md': '',
    },
  );
  await site.build();
  expect(site.read('gemini/index.gmi')).toContain('From a file');
  expect(site.read('gemini/articles/a.gmi')).toContain('# On import.meta\n\nyear 1970');
  expect(site.read('gemini/atom.xml')).toContain('gemini://xn--th-cja.example/');
  expect([site.has('html'), site.has('gopher')]).toEqual([false, false]);
});

test('a source that no entry names gets a notice, even under --strict', async () => {
  const { problems } = await makeSite({}, { 'data/idea.md': '' }).build({ strict: true });
  expect(problems).toMatchObject([{ severity: 'notice', file: 'data/idea.md' }]);
});

test('tags differ by more than letter case, and any name gets an address', async () => {
  const posts = [
    post('new', { tags: ['Tea', 'C#', 'C', '../up', 'gophermap'] }),
    post('old', { date: '2020-01-01', tags: ['tea', 'TEA'] }),
  ];
  const site = makeSite({ posts });
  await site.build();
  expect(Object.keys(site.output()).filter((name) => name.startsWith('html/tag-'))).toEqual([
    'html/tag-C.html',
    'html/tag-C_23.html',
    'html/tag-_2e._2fup.html',
    'html/tag-gophermap.html',
    'html/tag-tea.html',
  ]);
  expect(site.read('gemini/tea/index.gmi').match(/Post \w+/g)).toEqual(['Post new', 'Post old']);
});
