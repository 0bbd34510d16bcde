// gempost keeps each post's fields in a YAML file beside it, and publishes its static folder as it is.
import { posix } from 'node:path';
import { withoutExtension } from '../../base/text/urls.ts';
import type { Fields } from '../../load/entry-fields.ts';
import {
  dayParts,
  fieldsIn,
  filesBelow,
  holdBack,
  nameOf,
  type OldDocument,
  readDocuments,
  readSettings,
} from '../reading/documents.ts';
import type { DraftSite, Importer } from '../reading/draft-site.ts';
import { readCapsule } from './gemlog.ts';

const DEFAULTS: Fields = {
  static_dir: 'static',
  posts_dir: 'posts',
  post_path: '/posts/{{ slug }}.gmi',
  index_path: '/posts/index.gmi',
  feed_path: '/posts/atom.xml',
};

const fromRoot = (path: unknown): string => posix.join('/', String(path)).slice(1);

function place(site: DraftSite, post: OldDocument, pattern: string): void {
  const stem = withoutExtension(post.from);
  let own: Fields | undefined;
  site.attempt(`${stem}.yaml`, () => {
    own = readSettings(site, stem);
  });
  if (!own) holdBack(site, post, 'it has no YAML file that can be read, and gempost published no such post');
  const { id, title, published, updated, summary, author, lang, categories, draft } = own ?? {};
  const [year = '', month = '', day = ''] = published ? dayParts(published, undefined) : [];
  const values: Fields = { year, month, day, slug: posix.basename(stem) };
  const path = fromRoot(pattern.replace(/\{\{\s*(\w+)\s*\}\}/g, (typed, key: string) => String(values[key] ?? typed)));
  if (path.includes('{')) site.note(post.from, 'its old address could not be worked out', 'Give it a permalink.');
  Object.assign(post.fields, {
    title: title ?? post.fields.title,
    date: published ?? updated ?? post.fields.date,
    updated: published && updated !== published ? updated : undefined,
    summary,
    author: nameOf(author),
    language: lang,
    tags: categories,
    draft: post.fields.draft || draft,
    permalink: path.includes('{') ? undefined : { gemini: path },
    feedId: id && { gemini: id },
  });
}

function read(site: DraftSite): void {
  const config = { ...DEFAULTS, ...readSettings(site, 'gempost') };
  const folder = fromRoot(config.posts_dir).replace(/\/$/, '');
  const files = filesBelow(site, folder).filter(([, name]) => name.endsWith('.gmi') && !name.includes('/'));
  const posts = readDocuments(
    site,
    files.map(([from]) => [from, from]),
  );
  for (const post of posts) place(site, post, String(config.post_path));
  site.entries.push(...posts);

  site.narrowTo(String(config.static_dir));
  readCapsule(site, { isAllPublic: true });
  const { title, subtitle: description, author, url } = config;
  Object.assign(site.settings, { title, description, author: nameOf(author) });
  fieldsIn(site.settings, 'gemini').url = url;
  site.capsuleFeeds.set(fromRoot(config.feed_path), { format: 'atom' });

  // Readers subscribe to the list of posts, so it stays a list.
  const list = fromRoot(config.index_path);
  if (list.endsWith('/index.gmi')) site.settings.collections = { posts: { title, path: posix.dirname(list) } };
  else site.redirects.push(['gemini', list, '/']);
}

export const gempost: Importer = { kind: 'gempost capsule', recognises: ({ old }) => old.has('gempost.yaml'), read };
