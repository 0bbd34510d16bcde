// The ways in which Hugo keeps a file, a text or a passage back.
import type { Fields } from '../../../load/entry-fields.ts';
import { asList, isInFuture, lowerKeys, matcherFor, type OldDocument } from '../../reading/documents.ts';
import type { DraftSite } from '../../reading/draft-site.ts';
import { outsideCode } from '../../reading/markdown-extras.ts';
import type { Placement } from './generator.ts';

const listed = (value: unknown): string[] => asList(value).map(String);

/** One that JavaScript cannot read matches nothing. */
function matchesGoPattern(pattern: string, path: string): boolean {
  try {
    return new RegExp(pattern.replace('(?i)', ''), pattern.includes('(?i)') ? 'i' : '').test(path);
  } catch {
    return false;
  }
}

/** Takes a path from the project's root. */
export function ignoredBy(config: Fields): (path: string) => boolean {
  const mounts = asList(lowerKeys(config.module).mounts).map(lowerKeys);
  const isExcluded = matcherFor(
    mounts.flatMap(({ source, excludefiles }) =>
      listed(excludefiles).map((glob) => `${source}/${glob.replace(/^\//, '')}`),
    ),
  );
  const patterns = listed(config.ignorefiles);
  return (path) =>
    isExcluded(path) ||
    (!path.startsWith('static/') && (path.includes('/#') || patterns.some((one) => matchesGoPattern(one, `/${path}`))));
}

/** A text's metadata, over what cascades down to it. An index is reached by its own cascade too. */
export function withCascade({ header = {} }: OldDocument, placement: Placement, config: Fields): Fields {
  const { folders, stem, sections, isIndex } = placement;
  const applies = ({ _target, target = _target }: Fields): boolean => {
    const { path = '**', kind = '*', environment = '*' } = lowerKeys(target);
    const facts = [
      [path, [...folders, stem].join('/').toLowerCase()],
      [kind, isIndex ? 'section' : 'page'],
      [environment, 'production'],
    ];
    return facts.every(([glob, fact]) => matcherFor(String(glob).toLowerCase())(String(fact).replace(/^$/, 'home')));
  };
  const above = [config, ...sections.map((section) => section.header), ...(isIndex ? [header] : [])];
  const inherited = above.flatMap(({ cascade }) => asList(cascade).map(lowerKeys)).filter(applies);
  return Object.assign({}, ...inherited, header) as Fields;
}

export function reasonToHide(document: OldDocument, placement: Placement, config: Fields): string | undefined {
  const header = withCascade(document, placement, config);
  const { render, list } = lowerKeys(header.build ?? header._build);
  const dateOf = (name: string, ...others: string[]): unknown =>
    [...listed(lowerKeys(config.frontmatter)[name]), name, ...others]
      .map((key) => header[key.toLowerCase()])
      .find(Boolean);
  const [from, until] = [
    dateOf('publishdate', 'pubdate', 'published') ?? document.fields.date,
    dateOf('expirydate', 'unpublishdate'),
  ];
  if (header.draft === true || placement.sections.some((section) => section.name && section.header.draft === true))
    return 'its section makes it a draft';
  if (listed(config.disablelanguages).includes(placement.language ?? '')) return 'its language was turned off';
  if (header.headless === true || ['never', 'link', false].includes(render as string)) return 'Hugo made no page of it';
  if (['never', false].includes(list as string)) return 'Hugo kept it out of every list';
  if (until && !isInFuture(until)) return 'it has expired';
  return !config.buildfuture && isInFuture(from) ? 'its date is still to come' : undefined;
}

/** Unless it is told otherwise, Hugo leaves raw HTML out. */
export function dropWhatWasOmitted(site: DraftSite, config: Fields): void {
  const { goldmark, defaultmarkdownhandler } = lowerKeys(config.markup);
  if (lowerKeys(lowerKeys(goldmark).renderer).unsafe === true || defaultmarkdownhandler === 'blackfriday') return;
  for (const entry of site.entries.filter(({ name }) => name.endsWith('.md'))) {
    entry.text = outsideCode(entry.text, (prose) => prose.replace(/<!--(?!\s*more\s*-->).*?-->/gs, ''));
    if (entry.fields.draft !== true && /<\w+[^<>]*\s(?:hidden\b|style=[^<>]*display:\s*none)/.test(entry.text)) {
      entry.fields.draft = true;
      site.note(entry.from, 'it has hidden HTML that Hugo left out, so it comes over as a draft');
    }
  }
}
