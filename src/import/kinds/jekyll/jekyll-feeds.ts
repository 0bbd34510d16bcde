// A Jekyll site's feeds come from jekyll-feed or from templates of its own, and each way names the posts differently.
import { pattern } from '../../../base/text/patterns.ts';
import { encodeUrl } from '../../../base/text/urls.ts';
import type { Fields } from '../../../load/entry-fields.ts';
import { lowerKeys } from '../../reading/documents.ts';
import type { DraftSite } from '../../reading/draft-site.ts';

/** Is given a post's `url` and `id` as Liquid has them. */
export type FeedIdOf = (post: { url: string; id: string }) => string | undefined;

const PLUGIN_ID = '{{ post.id | absolute_url }}';

/** Works out the few Liquid expressions that ids are made of. Gives undefined for any other. */
function evaluated(template: string, values: Record<string, string>): string | undefined {
  let isKnown = true;
  const termValue = (term = ''): string => {
    const value = /^(["'])(.*)\1$/.exec(term)?.[2] ?? values[term.replace(/^(?!site\.)\w+\./, 'post.')];
    isKnown &&= value !== undefined;
    return value ?? '';
  };
  const text = template.trim().replace(/\{\{-?\s*(.*?)\s*-?\}\}/g, (_, expression: string) => {
    const [first, ...filters] = expression.split(/\s*\|\s*/);
    return filters.reduce((value, filter) => {
      const [, name = '', argument] = /^(\w+)(?::\s*(.*))?/.exec(filter) ?? [];
      if (name === 'prepend') return termValue(argument) + value;
      if (name === 'append') return value + termValue(argument);
      if (/^(?:absolute|relative)_url$/.test(name))
        return encodeUrl((name[0] === 'a' ? termValue('site.url') : '') + termValue('site.baseurl') + value);
      isKnown &&= /escape$|^strip/.test(name);
      return value;
    }, termValue(first));
  });
  return isKnown && !text.includes('{%') ? text : undefined;
}

const TERM = /('[^']+'|"[^"]+"|[\w.]+)/;

const WAYS_TO_ONE_TAG = [
  // site.tags.tea and site.tags[page.tag]
  /site\.(?:tags|categories)(?:\.([^\s|%]+)|\[([^\]]+)\])/,
  // if post.tags contains 'tea'
  pattern()`(?<!unless )\b\w+\.(?:tags|categories) contains ${TERM}`,
  // where: 'tags', 'tea'
  pattern()`where:\s*["'](?:tags?|categor\w+)["'],\s*${TERM}`,
];

/** The tag that a feed's template keeps to, which its front matter may name. */
function tagOfFeed(template: string): string | undefined {
  const typed = WAYS_TO_ONE_TAG.flatMap((way) => way.exec(template)?.slice(1) ?? []).find(Boolean);
  const key = /^page\.(\w+)$/.exec(typed ?? '')?.[1];
  const value = key ? new RegExp(`^${key}:\\s*(.*)`, 'm').exec(template)?.[1] : typed;
  return value?.trim().replace(/^["']|["']$/g, '');
}

/** Keeps the address of each feed. Gives the templates that made them, and how the main one names a post. */
export function readFeeds(
  site: DraftSite,
  config: Fields,
  host: string | undefined,
): { templates: string[]; idOf: FeedIdOf } {
  const templates = [...site.old.keys()].filter(
    (name) =>
      /^(?!_).*\.(?:xml|atom|rss)$/.test(name) && /^\s*---.*<(?:rss|feed)\b.*\{%-?\s*for /s.test(site.read(name)),
  );
  const ids = templates.map((name) => {
    const text = site.read(name);
    const path = /^permalink:\s*["']?\/?([^\s"']+)/m.exec(text)?.[1] ?? name;
    const tag = tagOfFeed(text);
    site.feeds.set(path.replace(/\/$/, '/index.html'), { format: text.includes('<rss') ? 'rss' : 'atom', tag });
    const entry = text.slice(text.search(/<(?:item|entry)\b/));
    return { name, tag, id: (/<(?:guid|id)\b[^>]*>([^<]*)</.exec(entry) ?? /<link>([^<]*)</.exec(entry))?.[1] ?? '' };
  });
  const ofPlugin = String(lowerKeys(config.feed).path ?? 'feed.xml').replace(/^\//, '');
  if (!site.feeds.has(ofPlugin)) site.feeds.set(ofPlugin, { format: 'atom' });
  const { categories = [], collections } = lowerKeys(config.feed);
  for (const tag of [categories].flat().map(String)) site.feeds.set(`feed/${tag}.xml`, { format: 'atom', tag });
  if (collections) site.note('_config.yml', 'the feeds of collections are not kept, since their texts become pages');
  const main = ids.find(({ tag }) => !tag);
  const baseurl = String(config.baseurl ?? '');
  const idOf: FeedIdOf = ({ url, id }) =>
    host &&
    evaluated(main?.id ?? PLUGIN_ID, {
      'site.url': host,
      'site.baseurl': main ? baseurl : baseurl.replace(/\/$/, ''),
      'post.url': encodeUrl(url),
      'post.id': id,
    });
  if (!idOf({ url: '/', id: '/' }))
    site.note(
      main?.name,
      'the ids in the old feed could not be worked out',
      'Import again with --built, to take them from the feed itself.',
    );
  return { templates, idOf };
}
