// Two feed readers that share no code with us, or with each other.
import { expect, test } from 'vitest';
import { program } from '../support/programs.ts';
import { makeSite, post, run } from '../support/site.ts';

const TITLE = 'R&D ]]> 茶 ]]>';
const FEEDS = ['html', 'gemini', 'gopher'].flatMap((tree) => [`${tree}/atom.xml`, `${tree}/rss.xml`]);
const PARSE = `import feedparser, json, sys
feed = feedparser.parse(sys.argv[1])
entry = feed.entries[0]
print(json.dumps([bool(feed.bozo), entry.title, entry.id, entry.published_parsed[:4], entry.summary]))`;
const READ_CACHE = `import json, sqlite3, sys
print(json.dumps(sqlite3.connect(sys.argv[1]).execute('select title, guid, pubDate, content from rss_item').fetchone()))`;
// Debian's modules are for Debian's Python.
const python = async (code, file) => JSON.parse((await run('/usr/bin/python3', ['-c', code, file])).stdout);

test.each(FEEDS)('feedparser and Newsboat read %s alike', async (name) => {
  const posts = [post('a', { title: TITLE, date: '2024-03-01' })];
  const site = makeSite({ timeZone: 'Asia/Tokyo', posts }, { 'data/a.md': 'One.\n\nTwo.' });
  await site.build();
  const file = site.path(`output/${name}`);
  const body = /^html|rss/.test(name) ? '<p>One.</p>\n<p>Two.</p>' : 'One.\n\nTwo.';

  const [isFaulty, title, id, date, summary] = await python(PARSE, file);
  expect([isFaulty, title.replace(/&gt;/g, '>').replace('&amp;', '&'), date, summary]).toEqual([
    false,
    TITLE,
    [2024, 2, 29, 15],
    body,
  ]);

  site.write({ urls: `file://${file}\n` });
  const args = ['-u', site.path('urls'), '-c', site.path('cache'), '-C', '/dev/null', '-x', 'reload'];
  await run(program('newsboat'), args, { env: { HOME: site.root, LC_ALL: 'C.UTF-8' } });
  const [theirTitle, theirId, seconds, content] = await python(READ_CACHE, site.path('cache'));
  expect([theirTitle, theirId, seconds * 1000, content.trim()]).toEqual([
    TITLE,
    id,
    Date.parse('2024-03-01T00:00+09:00'),
    body,
  ]);
});
