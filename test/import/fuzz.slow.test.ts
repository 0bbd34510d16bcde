// Old sites of every kind, whose texts, lists, feeds, files and redirects all draw on a few addresses.
import fc from 'fast-check';
import { test } from 'vitest';
import { FUZZ_TIMEOUT, runs } from '../support/arbitraries.ts';
import { dated, imported } from '../support/import.ts';

const name = fc.constantFrom(
  'tea',
  'Tea',
  'tags',
  'tag-tea',
  'index-titles',
  'fr',
  'series',
  'posts',
  '404',
  'articles',
);
const path = fc
  .tuple(name, fc.constantFrom('/', '.html', '/tea/', '/atom.xml', '/index.xml', '/p.png', ''))
  .map((parts) => parts.join(''));
const address = fc.oneof(path, fc.constantFrom('sitemap.xml', 'sitemap.xml/', 'atom.xml', 'robots.txt', 'style.css'));
const text = fc.record({ name, address: fc.option(address), alias: address, tag: name, isDraft: fc.boolean() });

const markdown = ({ address, alias, tag, isDraft }, [moved, aliases]) =>
  dated(
    'T',
    [
      `tags: ['${tag}']\nseries: ['${tag}']\ndraft: ${isDraft}\n${aliases}: ['/${alias}']`,
      address ? `${moved}: /${address}` : '',
    ].join('\n'),
    isDraft ? 'SECRET' : '![p](p.png)',
  );
const gemtext = ({ isDraft }) => (isDraft ? '---\ndraft: true\n---\nSECRET' : '# T\n2020-01-02\n=> p.png');

/** For each kind: its settings, the files of one text, and the folder that it copies. */
const KINDS = {
  Hugo: [
    {
      'config.toml':
        'baseURL = "https://a.example"\n[taxonomies]\ns = "series"\nt = "tags"\n[languages.en]\n[languages.fr]',
    },
    (one, at) => ({
      [`content/posts/${one.name}/index${at % 2 ? '.fr' : ''}.md`]: markdown(one, ['url', 'aliases']),
      [`content/posts/${one.name}/p.png`]: 'png',
    }),
    'static/',
  ],
  Zola: [
    { 'config.toml': 'base_url = "https://a.example"\ntaxonomies = [{ name = "series" }]\n[languages.fr]' },
    (one, at) => ({ [`content/${one.name}${at % 2 ? '.fr' : ''}.md`]: markdown(one, ['path', 'aliases']) }),
    'static/',
  ],
  Jekyll: [
    { '_config.yml': 'url: https://a.example' },
    (one) => ({ [`_posts/2020-01-02-${one.name}.md`]: markdown(one, ['permalink', 'redirect_from']) }),
    '',
  ],
  Eleventy: [
    {
      '.eleventy.js': 'addPassthroughCopy("posts/p.png"); addPassthroughCopy({ "copied": "/" })',
      'sitemap.xml.njk': 'collections',
    },
    (one) => ({ [`posts/${one.name}.md`]: markdown(one, ['permalink', 'aliases']), 'posts/p.png': 'png' }),
    'copied/',
  ],
  Hexo: [
    { '_config.yml': 'url: https://a.example\npermalink: ":title/"', 'db.json': '{}' },
    (one) => ({ [`source/_posts/${one.name}.md`]: markdown(one, ['permalink', 'aliases']) }),
    'source/',
  ],
  Pelican: [
    { 'pelicanconf.py': "PATH = 'content'\nSTATIC_PATHS = ['tea', 'tags', 'posts']" },
    (one) => ({ [`content/${one.name}.md`]: markdown(one, ['save_as', 'aliases']) }),
    'content/',
  ],
  Markdown: [{}, (one) => ({ [`${one.name}.md`]: markdown(one, ['permalink', 'aliases']) }), ''],
  gemtext: [{}, (one) => ({ [`${one.name}/index.gmi`]: gemtext(one), [`${one.name}.gmi`]: gemtext(one) }), ''],
  gempost: [
    { 'gempost.yaml': 'title: T\nurl: gemini://a.example\npost_path: "/{{ slug }}/index.gmi"' },
    ({ name, tag }) => ({
      [`posts/${name}.gmi`]: 'T',
      [`posts/${name}.yaml`]: `updated: 2020-01-02\ncategories: ['${tag}']`,
    }),
    'static/',
  ],
  kiln: [
    { 'config.toml': '[[tasks]]\ninput = [".gmi"]\noutput = ".gmi"\nstatic_dir = "static"' },
    (one) => ({ [`content/2020-01-02-${one.name}.gmi`]: gemtext(one) }),
    'static/',
  ],
  phlog: [
    { gophermap: '1Tea\t/tea' },
    ({ name }) => ({ [`${name}.txt`]: '2020-01-02', [`${name}/gophermap`]: 'Menu' }),
    '',
  ],
};

/** A disk cannot hold a file and a folder of one name. */
const fitsDisk = (files, one) =>
  !Object.keys(files).some((other) => other.startsWith(`${one}/`) || one.startsWith(`${other}/`));

test.each(Object.keys(KINDS))(
  'any %s site comes over as one that builds, with its drafts kept back',
  FUZZ_TIMEOUT,
  async (kind) => {
    const [settings, filesOf, copied] = KINDS[kind];
    const site = fc.tuple(fc.array(text, { minLength: 3, maxLength: 6 }), fc.array(address, { maxLength: 5 }));
    await fc.assert(
      fc.asyncProperty(site, async ([texts, paths]) => {
        const files = Object.assign({ ...settings }, ...texts.map(filesOf));
        for (const one of paths.map((path) => copied + path.replace(/\/$/, '/index.html')))
          if (fitsDisk(files, one)) files[one] ??= 'A file.';
        await imported(files);
      }),
      { ...runs(3), endOnFailure: true },
    );
  },
);
