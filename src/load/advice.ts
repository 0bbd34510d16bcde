// Notices about what a site has that does nothing, or not what its author will expect.

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { readCached, writeCached } from '../base/files/cache.ts';
import type { Problem } from '../base/problems.ts';
import { nearest } from '../base/text/suggest.ts';
import { isHidden, schemeOf, withoutExtension } from '../base/text/urls.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';
import { lineOfValue } from '../site/config/source-lines.ts';
import { keysGivenAgain, parseModule, type RepeatedKey } from '../site/config/syntax.ts';
import { TREES } from '../site/config/trees.ts';
import { builtInTemplates, SLOTS } from '../site/listing.ts';
import type { Site } from '../site/model.ts';

type Advised = Pick<Site, 'root' | 'options' | 'settings' | 'files' | 'modules' | 'posts' | 'pages' | 'heldBack'>;
type Notice = Omit<Problem, 'severity'>;

const GROUPS = ['year', 'id', 'title', 'date', 'tags', 'summary', 'author', 'language', 'trees', 'source', 'section'];

/** A template counts as used if it replaces one of ours, or if an entry, a template or any code names it. */
function unusedTemplates({ root, files, modules, posts, pages, heldBack }: Advised): Notice[] {
  const own = [...files.templates].filter(([, path]) => path.startsWith(`${root}/templates/`));
  if (own.length === 0) return [];
  const builtIn = builtInTemplates();
  const replacesOurs = (name: string): boolean =>
    builtIn.includes(name) || builtIn.includes(posix.basename(name)) || SLOTS.some((slot) => name === `${slot}.eta`);
  const added = own
    .map(([name]) => name)
    .filter((name) => !replacesOurs(name) && !name.endsWith('.md') && !isHidden(name));
  if (added.length === 0) return [];
  const code = [...modules.values(), ...[...files.templates.values()].map((path) => readFileSync(path, 'utf8'))].join();
  const named = new Set([
    ...[...posts, ...pages, ...heldBack].map(({ template }) => template),
    ...[...code.matchAll(/(?<=['"`])(?:\.\.?\/)*([\w/-]+)(?:\.eta)?(?=['"`])/g)].map(([, name]) => name),
  ]);
  const isUsed = (name: string): boolean =>
    name.endsWith('.eta') &&
    withoutExtension(name)
      .split('/')
      .some((_, at, parts) => named.has(parts.slice(at).join('/')));
  // As in templates/post.eta, which the built-in one of each tree hides.
  const isMisplaced = (name: string): boolean =>
    !TREES.some((tree) => name.startsWith(`${tree}/`)) &&
    /^(?:\w+\/)?(?:post|page|home|layout)\.eta$/.test(name) &&
    !named.has(name.includes('/') ? withoutExtension(name) : '');
  return added
    .filter((name) => !isUsed(name) || isMisplaced(name))
    .map((name) => {
      const meant = nearest(`${name.includes('/') ? '' : 'html/'}${withoutExtension(name)}.eta`, builtIn);
      const fix = meant
        ? `Did you mean "templates/${meant}"?`
        : "Include it from a template, or name it as an entry's template.";
      return { file: `templates/${name}`, message: 'nothing uses this template', fix };
    });
}

function emptyGroupings({ settings, modules, posts, heldBack }: Advised): Notice[] {
  return Object.entries(settings.collections).flatMap(([name, { groupBy }]) => {
    if (typeof groupBy !== 'string' || GROUPS.includes(groupBy)) return [];
    const keys = [...new Set([...posts, ...heldBack].flatMap(({ extra = {} }) => Object.keys(extra)))];
    if (keys.includes(groupBy)) return [];
    const meant = nearest(groupBy, [...keys, ...GROUPS]);
    return {
      ...lineOfValue(groupBy, modules),
      message: `the collection "${name}" is grouped by "${groupBy}", which no post has`,
      fix: meant ? `Did you mean "${meant}"?` : `Give its posts extra: { ${groupBy}: 'A name' }.`,
    };
  });
}

function droppedTheme({ settings: { html }, modules }: Advised): Notice[] {
  if (!html || html.styles.length === 0 || html.styles.some((path) => /^\/?style\.css$/.test(path))) return [];
  const message = "html.styles does not list style.css, so the theme's own styles are left out";
  const fix = 'To add to the theme, use static/custom.css. To replace it, name your file static/style.css.';
  return [{ ...lineOfValue(html.styles[0] ?? '', modules), message, fix }];
}

function pathsAsFeedIds({ posts, modules }: Advised): Notice[] {
  return posts.flatMap(({ id, feedId }) =>
    Object.values(feedId ?? {})
      .filter((given) => !schemeOf(given))
      .map((given) => ({
        ...lineOfValue(given, modules),
        message: `the feedId of "${id}" is published as "${given}", not as a whole address`,
        fix: 'If readers have it so already, keep it. If not, write the whole old address, or use formerIds.',
      })),
  );
}

/** JavaScript keeps the last of two keys without a word, which is easy to cause by pasting an example. */
function repeatedKeys({ root, modules, options }: Advised): Notice[] {
  const text = modules.get(CONFIG_FILE) ?? '';
  // Parsing takes long, so it is left for the sites that may have the usual case.
  if (![/\bposts['"]?\s*:/g, /\bpages['"]?\s*:/g].some((key) => Number(text.match(key)?.length) > 1)) return [];
  const cached = readCached(root, 'repeated-keys.json', text)?.toString();
  const repeats = cached ? (JSON.parse(cached) as RepeatedKey[]) : keysGivenAgain(parseModule(text));
  if (!cached && !options.readOnly) writeCached(root, 'repeated-keys.json', text, JSON.stringify(repeats));
  return repeats.map(({ key, line }) => ({
    file: CONFIG_FILE,
    line,
    message: `${key} is given twice, so the first ${key === 'posts' || key === 'pages' ? 'list' : 'one'} is not used`,
    fix: 'Join the two.',
  }));
}

export function adviceFor(site: Advised): Problem[] {
  return [repeatedKeys, unusedTemplates, emptyGroupings, droppedTheme, pathsAsFeedIds]
    .flatMap((find) => find(site))
    .map((notice) => ({ severity: 'notice', ...notice }));
}
