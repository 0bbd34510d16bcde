// Builds a small site with each real generator, and holds its import to the addresses and feed ids that came out.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importSite } from '../../src/import/import.ts';
import { build } from '../../src/index.ts';
import { program } from '../support/programs.ts';
import { readXml } from '../support/readers.ts';
import { run, snapshot, temporaryFolder, writeFiles } from '../support/site.ts';

const yaml = (fields, text = 'Text.') => `---\n${fields}\n---\n${text}\n`;
const RSS_TEMPLATE = `---\n---\n<rss version="2.0"><channel>{% for post in site.posts %}<item>
<link>{{ post.url | absolute_url }}</link><guid>{{ post.url | prepend: site.baseurl | prepend: site.url }}</guid></item>{% endfor %}</channel></rss>`;
const JEKYLL = {
  'index.html': '---\nredirect_from: /start.html\n---\n{% for post in paginator.posts %}{% endfor %}',
  'about.md': yaml('title: About'),
  '_posts/2020-01-02-thé-vert.md': yaml('title: Thé\ncategories: tea'),
  '_posts/2020-01-03-late.md': yaml('title: Late\ndate: 2020-01-03 23:00 -0400'),
  '_posts/2020-01-05-hidden.md': yaml('title: Hidden\npublished: false', 'SECRET'),
  '_posts/no-date.md': yaml('title: Undated\ndate: 2020-01-01', 'SECRET'),
  '_archive/_posts/2020-01-06-kept.md': yaml('title: Kept', 'SECRET'),
  '_pages/unlisted.md': yaml('title: Unlisted', 'SECRET'),
  '_posts/own/2020-01-06-own.md': yaml('title: Own', 'SECRET'),
  '_posts/_old/2020-01-06-old.md': yaml('title: Old', 'SECRET'),
  '_posts/2020-01-07-parts.md': yaml(
    'title: Parts',
    'A {% comment %}{% comment %}x{% endcomment %}SECRET{% endcomment %} {% if false %}{% if a %}x{% endif %}SECRET{% endif %}',
  ),
  'notes.txt': 'SECRET',
  'pot.png': 'png',
};
const JEKYLL_CONFIG =
  'title: T\nurl: https://blog.example\nbaseurl: /b\npaginate: 1\nexclude: ["*.txt"]\ndefaults: [{ scope: { path: "_posts/own/*" }, values: { published: false } }]\n';
const HUGO = {
  'layouts/_default/single.html': '<h1>{{ .Title }}</h1>{{ .Content }}',
  'layouts/_default/list.html': '{{ range (.Paginate .RegularPagesRecursive).Pages }}{{ end }}',
  'layouts/index.html': '{{ range (.Paginate site.RegularPages).Pages }}{{ end }}',
  'content/posts/Green Tea.md': yaml('title: Green\ndate: 2020-01-02\ntags: [Tea, Hot water]\ncategories: [Drinks]'),
  'content/posts/pot/index.md': yaml('title: Pot\ndate: 2020-01-03\ntags: [Tea]'),
  'content/posts/pot/notes.md': yaml('title: Notes\ndate: 2020-01-03', 'SECRET'),
  'content/posts/later/index.md': yaml('title: Later\ndate: 2020-01-04\ndraft: true', 'SECRET'),
  'content/posts/later/plan.txt': 'SECRET',
  'content/_index.md': yaml('cascade: [{ draft: true, _target: { path: "/posts/wip-**" } }]', ''),
  'content/posts/wip-a.md': yaml('title: Wip\ndate: 2020-01-04', 'SECRET'),
  'content/posts/gone.md': yaml('title: Gone\ndate: 2020-01-04\nunpublishdate: 2021-01-01', 'SECRET'),
  'content/posts/soon.md': yaml('title: Soon\ndate: 2020-01-04\npubdate: 2999-01-01', 'SECRET'),
  'content/posts/#saved.md': yaml('title: Saved\ndate: 2020-01-04', 'SECRET'),
  'content/posts/cup/index.md': yaml(
    'title: Cup\ndate: 2020-01-01\n_build: { publishResources: false }',
    'A <!-- SECRET --> b',
  ),
  'content/posts/cup/raw.txt': 'SECRET',
  'content/shut/_index.md': yaml('title: Shut\ndraft: true', 'SECRET'),
  'content/shut/a.md': yaml('title: Inside', 'SECRET'),
  'content/shut/a.txt': 'SECRET',
};
const HUGO_CONFIG = 'baseURL = "https://blog.example/"\ntitle = "T"\npaginate = 1\n';

const SITES = [
  [
    'Jekyll with jekyll-feed',
    'jekyll build -d',
    {
      ...JEKYLL,
      '_config.yml': `${JEKYLL_CONFIG}plugins: [jekyll-feed, jekyll-paginate]\nfeed: { categories: [tea] }`,
    },
  ],
  [
    'Jekyll with its own feed',
    'jekyll build -d',
    { ...JEKYLL, '_config.yml': `${JEKYLL_CONFIG}permalink: pretty`, 'feed.xml': RSS_TEMPLATE },
  ],
  [
    'Jekyll with its collections in a folder',
    'jekyll build -d',
    {
      '_config.yml': `${JEKYLL_CONFIG}plugins: [jekyll-feed]\ncollections_dir: content\ncollections: { notes: { output: true } }`,
      'index.html': JEKYLL['index.html'],
      'content/_posts/2020-01-02-a.md': yaml('title: A'),
      'content/_posts/2020-01-03-b.md': yaml('title: B'),
      'content/_notes/n.md': yaml('title: N'),
      '_posts/2020-01-04-left.md': yaml('title: Left behind', 'SECRET'),
    },
  ],
  [
    'Hugo with folders and addresses of its own',
    'hugo -d',
    {
      ...HUGO,
      'config.toml': `${HUGO_CONFIG}staticDir = ["files"]\ndisableKinds = ["sitemap"]\n[frontmatter]\ndate = [":filename", ":default"]
        [permalinks]\ntags = "/topic/:slug/"\n[languages.en]\nweight = 1\n[languages.fr]\ncontentDir = "content_fr"`,
      'content/posts/2020-01-05-named.md': yaml('title: A long title'),
      'content_fr/posts/b.md': yaml('title: B\ndate: 2020-01-02\ntags: [Vert]\ncategories: [Boissons]'),
      'files/cv.pdf': 'pdf',
    },
  ],
  ['Hugo', 'hugo -d', { ...HUGO, 'config.toml': HUGO_CONFIG }],
  ['Hugo with ugly addresses', 'hugo -d', { ...HUGO, 'config.toml': `${HUGO_CONFIG}uglyurls = true` }],
  [
    'Pelican',
    'pelican -s publishconf.py -o',
    {
      'pelicanconf.py': `AUTHOR = 'Me'\nSITENAME = "T"\nPATH = 'content'\nTIMEZONE = 'Europe/Paris'\nDEFAULT_PAGINATION = 1
ARTICLE_URL = '{date:%Y}/{slug}/'\nARTICLE_SAVE_AS = ARTICLE_URL + 'index.html'\nYEAR_ARCHIVE_SAVE_AS = '{date:%Y}/index.html'\nSTATIC_EXCLUDES = ['images/raw']\nIGNORE_FILES = ['a~']\nDEFAULT_METADATA = {\n  'status': 'draft',  # by default\n}`,
      'publishconf.py': `import sys\nsys.path.append('.')\nfrom pelicanconf import *\nSITEURL = 'https://blog.example'\nTAG_FEED_RSS = 'feeds/tag-{slug}.xml'\nIGNORE_FILES += ['x*']`,
      'content/a.md':
        "Title: L'été vert\nDate: 2020-01-02 10:00\nTags: hot water, tea\nStatus: published\n\n![Pot]({static}/img/p.png) [b]({filename}drinks/b.md)",
      'content/drinks/b.md': 'Title: B\nSlug: green\nDate: 2020-01-03\nStatus: published\n\nText.',
      'content/c.md': 'Title: C\nDate: 2020-01-04\n\nSECRET',
      'content/pages/about.md': 'Title: About\nStatus: published\n\nText.',
      'content/img/p.png': 'png',
      'content/images/raw/p.png': 'SECRET',
      'content/x.md': 'Title: X\nDate: 2020-01-04\nStatus: published\n\nSECRET',
    },
  ],
];

const idsIn = (path) => ['entry/id', 'item/guid'].flatMap(readXml(readFileSync(path, 'utf8')).texts);

test.each(SITES)('%s', async (_, command, files) => {
  const [old, built] = [temporaryFolder(), temporaryFolder()];
  const [name, ...args] = command.split(' ');
  writeFiles(old, files);
  expect(await run(program(name), [...args, built], { cwd: old, env: { TZ: 'UTC', LANG: 'C.UTF-8' } })).toMatchObject({
    status: 0,
  });
  // Pelican writes its drafts too, which is no reason to publish them.
  const [addresses, drafts] = [false, true].map((is) =>
    Object.keys(snapshot(built)).filter((path) => path.startsWith('drafts/') === is),
  );
  const feeds = addresses.filter(
    (path) => path.endsWith('.xml') && path !== 'sitemap.xml' && !/^(fr\/)?(tags|categories)(\/index)?\.xml/.test(path),
  );
  expect(feeds.length).toBeGreaterThan(0);

  for (const options of [{}, { built }]) {
    const root = temporaryFolder();
    const { proof } = await importSite(old, root, options);
    expect((await build({ root })).problems.filter(({ severity }) => severity !== 'notice')).toEqual([]);
    const ours = snapshot(join(root, 'output/html'));
    // Only the old output has the old theme's files.
    expect(addresses.filter((path) => !(path in ours) && (proof || !path.startsWith('theme/')))).toEqual([]);
    for (const feed of feeds) expect(idsIn(join(root, 'output/html', feed)), feed).toEqual(idsIn(join(built, feed)));
    expect(Object.values(snapshot(join(root, 'output'))).join()).not.toContain('SECRET');
    expect(proof?.unanswered ?? drafts).toEqual(drafts);
  }
});
