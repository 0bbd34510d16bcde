import { extensionOf } from '../../../base/text/urls.ts';
import { decodeEntities } from '../../../document/html/parser.ts';
import type { Fields } from '../../../load/entry-fields.ts';
import { literal } from '../../../scaffold/literal.ts';
import { slugOf } from '../../../site/tags.ts';
import type { DraftSite, Importer } from '../../reading/draft-site.ts';
import { isList, type LispList, readLisp, symbolOf } from './lisp.ts';
import { constantOf, keywordsOf, NotConstant, type Value } from './lisp-values.ts';

const LISP_FILE = 'data/articles.lisp';
const CONFIG_KEYS =
  `webmaster title description url rss-item-number date-format default-converter html gemini gemini-path
  gemini-index gopher gopher-path gopher-server gopher-port gopher-format gopher-index`.split(/\s+/);
const POST_KEYS = ['id', 'title', 'date', 'tag', 'tiny', 'author', 'converter'];
const READ_WITHOUT_HELP = ['md', 'markdown', 'gmi', 'html', 'htm', 'txt'];

type Keywords = Map<string, Value>;

function textOf(keywords: Keywords, key: string): string | undefined {
  const value = keywords.get(key);
  return typeof value === 'string' || typeof value === 'number'
    ? String(value).replaceAll('~~', '~') || undefined
    : undefined;
}

/** cl-yag put these into its pages as they were, so they may hold HTML. */
function proseOf(keywords: Keywords, key: string): string | undefined {
  const html = textOf(keywords, key)?.replace(/<\/?(?:a|b|i|em|strong|code|p|br|span)\b[^<>]*>/gi, '');
  return html?.replace(/&#?\w+;/g, (entity) => decodeEntities(entity));
}

function readForms(site: DraftSite): { config: Keywords; converters: Keywords[]; posts: Keywords[] } {
  const variables = new Map<string, Value>();
  const found = { config: new Map() as Keywords, converters: [] as Keywords[], posts: [] as Keywords[] };
  const keywords = (form: LispList): Keywords =>
    keywordsOf(form, variables, (key, what) =>
      site.note(LISP_FILE, `:${key} needs ${what} to be run, and was left out`, undefined, form.line),
    );
  for (const form of readLisp(site.read(LISP_FILE), LISP_FILE).filter(isList)) {
    const [head, name, value] = form.items;
    const variable = /^(?:defvar|defparameter|defconstant|set[fq])$/.test(symbolOf(head) ?? '')
      ? symbolOf(name)
      : undefined;
    try {
      if (symbolOf(head) === 'post') found.posts.push(keywords(form));
      else if (symbolOf(head) === 'converter') found.converters.push(keywords(form));
      else if (variable === '*config*' && isList(value)) found.config = keywords(value);
      // Early versions listed the posts in one variable.
      else if (variable === '*articles*' && isList(value))
        found.posts.push(...value.items.filter(isList).map(keywords));
      else if (variable) variables.set(variable, constantOf(value, variables));
      else throw new NotConstant();
    } catch (error) {
      if (!(error instanceof NotConstant)) throw error;
      site.note(
        LISP_FILE,
        `(${symbolOf(head)} ...) would have to be run, and was left out with any posts in it`,
        undefined,
        form.line,
      );
    }
  }
  return found;
}

function settingsOf(config: Keywords): Fields {
  const text = (key: string): string | undefined => textOf(config, key);
  const withSlash = (url = ''): string => url.replace(/\/*$/, '/');
  const isGph = text('gopher-format')?.startsWith('[') ?? text('gopher-index') !== 'gophermap';
  const other = (key: string, usual: string): string | undefined => (text(key) === usual ? undefined : text(key));
  // The port is written out even if it is 70, because it is in the ids that feed readers know.
  const hole = `gopher://${text('gopher-server')}:${text('gopher-port') ?? 70}/1${withSlash(text('gopher-path')?.replace(/^\.?\/*/, '/'))}`;
  const capsule = withSlash(text('gemini-path')?.replace(/^(?!gemini:)\/*/, 'gemini://'));
  return {
    title: proseOf(config, 'title'),
    description: proseOf(config, 'description'),
    author: proseOf(config, 'webmaster'),
    url: text('url') && withSlash(text('url')),
    html: config.get('html') || !(config.get('gemini') || config.get('gopher')) ? undefined : false,
    gemini: config.get('gemini') ? { url: capsule, extraIndex: other('gemini-index', 'index.gmi') } : undefined,
    gopher: config.get('gopher')
      ? {
          url: hole,
          dialect: isGph ? 'gph' : 'gophermap',
          extraIndex: other('gopher-index', isGph ? 'index.gph' : 'gophermap'),
        }
      : undefined,
    dateFormat: text('date-format'),
    feeds: text('rss-item-number') && { items: Number(text('rss-item-number')) },
  };
}

/** cl-yag gave its commands to a shell, with %IN standing for a name inside data/. */
function commandWords(command: string): string[] {
  const plain = command
    .replaceAll('data/%IN', '%IN')
    .replace(/\s*(?:>|\|\s*tee)\s*%OUT\s*$/, '')
    .trim();
  if (!/[|&;<>$`*\\]/.test(plain))
    return (plain.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  // The names go in as arguments, where no shell reads them.
  return [
    'sh',
    '-c',
    plain.replaceAll('%IN', '"$1"').replaceAll('%OUT', '"$2"'),
    'sh',
    '%IN',
    ...(plain.includes('%OUT') ? ['%OUT'] : []),
  ];
}

/** The ids that cl-yag's feeds gave a post, where they are not the addresses that it has here. */
function oldFeedIds(id: string, day: string, config: Keywords): Fields | undefined {
  const [url = '', path = ''] = [textOf(config, 'url'), textOf(config, 'gopher-path')];
  const isPlain = /^[\w.~-]+$/.test(id);
  const hole = `gopher://${textOf(config, 'gopher-server')}:${textOf(config, 'gopher-port') ?? 70}/0${path}/article-${id}.txt`;
  const html = url && !isPlain ? `${url.replace(/\/?$/, '/')}${day}-${id}.html` : undefined;
  const gopher = config.get('gopher') && !(isPlain && /^(?:\/[\w.~-]+)*$/.test(path)) ? hole : undefined;
  return html || gopher ? { html, gopher } : undefined;
}

function read(site: DraftSite): void {
  const { config, converters, posts } = readForms(site);
  Object.assign(site.settings, settingsOf(config));
  const unknown = [...config.keys()].filter((key) => !CONFIG_KEYS.includes(key));
  if (unknown.length > 0) site.note(LISP_FILE, `Triptych has no setting for :${unknown.join(', :')}`);

  const [commands, used] = [new Map<string, Fields>(), new Set([LISP_FILE])];
  for (const post of posts) {
    const id = textOf(post, 'id')?.normalize() ?? '';
    const name = textOf(post, 'converter') ?? textOf(config, 'default-converter') ?? '';
    const converter = converters.findLast((one) => textOf(one, 'name') === name);
    const endings = [converter && textOf(converter, 'extension'), '.md', '.markdown', '.txt'];
    const from = endings.flatMap(
      (ending) =>
        [...site.old.keys()].find(
          (file) => file.startsWith(`data/${id}.`) && file.toLowerCase() === `data/${id}${ending}`.toLowerCase(),
        ) ?? [],
    )[0];
    if (!from) {
      site.report.push({
        severity: 'warning',
        file: LISP_FILE,
        message: `the post "${id || textOf(post, 'title')}" has no text in data/, and was left out`,
      });
      continue;
    }
    const needsCommand = !READ_WITHOUT_HELP.includes(extensionOf(from));
    if (converter)
      commands.set(name, {
        command: commandWords(textOf(converter, 'command') ?? ''),
        extensions: needsCommand ? [extensionOf(from)] : undefined,
        enabled: false,
      });
    const date = textOf(post, 'date')?.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
    const tags = textOf(post, 'tag')?.split(/\s+/).filter(Boolean) ?? [];
    const extra = [...post].filter(([key]) => !POST_KEYS.includes(key));
    const isOwnChoice =
      needsCommand &&
      converters.filter((one) => textOf(one, 'extension') === textOf(converter ?? one, 'extension')).length > 1;
    const fields = {
      id,
      title: proseOf(post, 'title'),
      date,
      tags: tags.length > 0 ? tags : undefined,
      author: proseOf(post, 'author'),
      summary: proseOf(post, 'tiny'),
      converter: isOwnChoice ? name : undefined,
      feedId: oldFeedIds(id, date ?? '', config),
      extra: extra.length > 0 ? Object.fromEntries(extra) : undefined,
    };
    used.add(from);
    site.attempt(from, () =>
      site.entries.push({ list: 'posts', from, name: from.slice('data/'.length), text: site.read(from), fields }),
    );
    for (const tag of tags.filter((one) => slugOf(one) !== one)) {
      site.redirects.push(
        ['html', `tag-${tag.replaceAll('%', '%25')}.html`, { tag }],
        ['gemini', `${tag}/`, { tag }],
        ['gopher', `${tag}/`, { tag }],
      );
    }
  }

  if (commands.size > 0) site.settings.converters = Object.fromEntries(commands);
  for (const [name, { command, extensions }] of commands) {
    const fix = extensions
      ? 'Its posts are plain text until you read the command and set enabled: true in data/articles.ts.'
      : 'Triptych reads those posts by itself, so you can delete it.';
    site.note(LISP_FILE, `the converter "${name}" is not run: ${literal(command)}`, fix);
  }
  for (const name of site.old.keys()) {
    if (name.startsWith('static/')) site.copy(name, `static/${name}`);
    if (name.startsWith('data/') && !used.has(name)) site.copy(name, name);
  }
  if ([...site.old.keys()].some((name) => name.startsWith('templates/')))
    site.note('templates', 'templates are not converted', 'Start from ours with: triptych templates');
}

export const clYag: Importer = { kind: 'cl-yag site', recognises: ({ old }) => old.has(LISP_FILE), read };
