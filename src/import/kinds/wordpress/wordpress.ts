import { posix } from 'node:path';
import { anyOf, pattern } from '../../../base/text/patterns.ts';
import { decodePath } from '../../../base/text/urls.ts';
import { BLOCK_ELEMENTS } from '../../../document/html/elements.ts';
import { decodeEntities } from '../../../document/html/parser.ts';
import { asId } from '../../../site/config/entry-schema.ts';
import { withoutTags } from '../../reading/convert-tags.ts';
import { ARCHIVE, type DraftSite } from '../../reading/draft-site.ts';
import { htmlToMarkdown } from './html-to-markdown.ts';
import { type ExportedItem, readExport } from './wordpress-export.ts';

// This word stands in for `<!--more-->` while a text is converted, since the converter drops comments.
const MORE = 'TriptychMoreMark';
const FOR_SOME_READERS = anyOf(
  [
    /<!-- wp:(?:jetpack\/paywall|premium-content\/)/, // a block for paying readers
    /"blockVisibility":false/, // a hidden block
    /\[\/(?:private|hidden|hide|restrict)\]/, // the end of a shortcode that hides
    /\[\/(?:members?(?:hip|_\w+)?|mepr-\w+|s2If)\]/, // that of a plugin for members
  ],
  'i',
);
// The SyntaxHighlighter plugin has a shortcode for each language: [python]...[/python]
const CODE_NAMES =
  `code sourcecode bash c cpp csharp css diff erlang go groovy haskell html java javascript js matlab objc
  perl php plain powershell py python r ruby scala shell sql swift vb xml yaml`.split(/\s+/);
const CODE_SHORTCODE = new RegExp(`\\[(${CODE_NAMES.join('|')})( [^\\]]*|)\\]\\n?(.*?)\\[/\\1\\]`, 'gs');
const POSTS_PER_PAGE = 10;

const opensWithBlock = (html: string): boolean =>
  BLOCK_ELEMENTS.has(/^\s*<\/?(\w+)/.exec(html)?.[1]?.toLowerCase() ?? '');

/** The old editor kept no paragraph tags. WordPress added them as it showed a post. */
function withParagraphs(html: string): string {
  const pieces = html.replace(/<pre\b.*?<\/pre>/gis, (pre) => pre.replaceAll('\n', '&#10;')).split(/\n\s*\n/);
  return pieces
    .map((piece) => (opensWithBlock(piece) ? piece : `<p>${piece.trim().replaceAll('\n', '<br>')}</p>`))
    .join('\n');
}

const LINKED_PICTURE = /(?:<a\b[^>]*>)?<img\b[^>]*>(?:<\/a>)?/;
// As in [caption id="a"]<img src="pot.png"> A pot[/caption].
const CAPTION_SHORTCODE = pattern('gs')`\[caption\b[^\]]*\]\s*(${LINKED_PICTURE})(.*?)\[/caption\]`;

function plainHtml(content: string, withoutShortcodes: (html: string) => string): string {
  const html = content
    .replace(/<!--more\b.*?-->/, `\n\n<p>${MORE}</p>\n\n`)
    .replace(CAPTION_SHORTCODE, '\n\n<figure>$1<figcaption>$2</figcaption></figure>\n\n')
    .replace(/\[embed\b[^\]]*\](.*?)\[\/embed\]/g, '<a href="$1">$1</a>')
    .replace(CODE_SHORTCODE, (_, name: string, options: string, code: string) => {
      const language = name.endsWith('code') ? /lang\w*=\W*(\w+)/.exec(options)?.[1] : name;
      const attribute = language ? ` class="language-${language}"` : '';
      return `\n\n<pre><code${attribute}>${code.replaceAll('<', '&lt;')}</code></pre>\n\n`;
    });
  const bare = withoutShortcodes(html.replace(/<!--.*?-->/gs, ''));
  return content.includes('<!-- wp:') ? bare : withParagraphs(bare);
}

function addEntry(site: DraftSite, { fields: own, terms, custom }: ExportedItem, about: Map<string, string>): void {
  const get = (key: string): string => own.get(key)?.trim() ?? '';
  const [status, base] = [get('wp:status'), `${about.get('link')}/`.replace(/^\w+:|\/+$/g, '')];
  const id = asId(decodePath(get('wp:post_name')).replaceAll('/', '-').slice(0, 80) || `post-${get('wp:post_id')}`);
  const from = `${get('wp:post_type')} ${get('wp:post_id')}`;
  const path = get('link')
    .replace(/^\w+:/, '')
    .slice(base.length + 1);
  const isForSome =
    FOR_SOME_READERS.test(get('content:encoded')) ||
    custom.some(([key, value]) => key.endsWith('_access') && !/^(?:everybody)?$/.test(value));
  const isHidden = status !== 'publish' || get('wp:post_password') !== '' || isForSome;
  if (isForSome) site.note(from, 'some of it was hidden, or only for members, so it comes over as a draft');
  else if (isHidden && status !== 'draft')
    site.note(from, 'it was private, scheduled or behind a password, so it comes over as a draft');
  if (!isHidden && path.includes('?'))
    site.note(from, 'its old address has a "?", which a static site cannot answer', 'Have your server redirect it.');
  const held = { draft: isHidden };
  const html = plainHtml(get('content:encoded'), (text) =>
    withoutTags(
      site,
      { text, from, name: `${id}.html`, fields: held, header: undefined, skippedLines: 0 },
      'wordpress',
    ),
  );
  let [name, text] = [`${id}.html`, html];
  try {
    [name, text] = [`${id}.md`, htmlToMarkdown(html)];
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const tags = terms.filter(({ kind, slug }) => /^(?:category|post_tag)$/.test(kind) && slug !== 'uncategorized');
  const fields = {
    id,
    title: decodeEntities(get('title')) || undefined,
    date: get('wp:post_date').replace(/^0000.*|^$/, '1970-01-01'),
    author: about.get(`author ${get('dc:creator')}`) || undefined,
    tags: tags.length > 0 ? tags.map((tag) => decodeEntities(tag.name)) : undefined,
    summary: decodeEntities(get('excerpt:encoded').replace(/<[^>]*>/g, '')) || undefined,
    draft: held.draft,
    permalink: isHidden || path.includes('?') || path === '' ? undefined : path.replace(/(?<!\/|\.\w+)$/, '/'),
    feedId: get('guid') || undefined,
  };
  site.entries.push({
    list: get('wp:post_type') === 'post' ? 'posts' : 'pages',
    from,
    name,
    text: `${text.replace(MORE, '<!--more-->')}\n`,
    fields,
  });
  if (held.draft) return;
  keepLists(site, tags, about);
  site.redirects.push(['html', `author/${get('dc:creator').toLowerCase()}/`, ARCHIVE]);
  if (!fields.permalink?.endsWith('/')) return;
  const others = [
    ...custom.flatMap(([key, slug]) => (key === '_wp_old_slug' ? `${posix.join(path, '..', slug)}/` : [])),
    ...(get('content:encoded').match(/<!--nextpage-->/g) ?? []).map((_, at) => `${fields.permalink}${at + 2}/`),
  ];
  for (const other of others) site.redirects.push(['html', other, `/${fields.permalink}`]);
}

/** A category's address runs through its parents'. */
function keepLists(site: DraftSite, terms: ExportedItem['terms'], about: Map<string, string>): void {
  for (const { name, kind, slug } of terms) {
    const slugs = [slug];
    for (
      let parent = kind === 'category' && about.get(`parent ${slug}`);
      parent && !slugs.includes(parent);
      parent = about.get(`parent ${parent}`)
    )
      slugs.unshift(parent);
    const [folder, tag] = [`${kind.replace('post_', '')}/${decodePath(slugs.join('/'))}/`, decodeEntities(name)];
    if (!site.feeds.has(`${folder}feed/index.html`)) site.redirects.push(['html', folder, { tag }]);
    site.feeds.set(`${folder}feed/index.html`, { format: 'rss', tag });
  }
}

export async function readWordPress(site: DraftSite, file: string): Promise<void> {
  let uploads = 0;
  const about = await readExport(file, site.encoding, (item, soFar) => {
    const [type = '', status = ''] = ['wp:post_type', 'wp:status'].map((key) => item.fields.get(key)?.trim());
    if (type === 'attachment') uploads++;
    if (/^(?:post|page)$/.test(type) && !/trash|auto-draft/.test(status)) addEntry(site, item, soFar);
    else if (status === 'publish' && !/^(?:wp_|nav_menu|custom_css|attachment|feedback|oembed)/.test(type))
      site.note(undefined, `the items of the kind "${type}" were left out`);
  });
  const [title, description] = ['title', 'description'].map((key) => decodeEntities(about.get(key) ?? '') || undefined);
  Object.assign(site.settings, {
    title,
    description,
    url: about.get('link'),
    language: about.get('language') || undefined,
    markdown: { smartPunctuation: true, highlight: true },
  });
  site.feeds.set('feed/index.html', { format: 'rss' }).set('feed/atom/index.html', { format: 'atom' });
  site.redirectPages(site.publishedPosts.length, POSTS_PER_PAGE, (page) => `page/${page}/`, ARCHIVE);
  const months = new Set(site.publishedPosts.map(({ fields }) => String(fields.date).slice(0, 7).replace('-', '/')));
  for (const month of months)
    site.redirects.push(['html', `${month}/`, ARCHIVE], ['html', `${month.slice(0, 4)}/`, ARCHIVE]);
  if (uploads > 0 || site.entries.some(({ text }) => text.includes('/wp-content/uploads/')))
    site.note(
      undefined,
      `an export holds no pictures or files, and this one names ${uploads}`,
      "Copy the old server's wp-content/uploads/ to static/wp-content/uploads/, less any that only drafts use.",
    );
}
