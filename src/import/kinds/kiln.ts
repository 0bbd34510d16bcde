// kiln runs tasks, each of which turns the texts in content/ into a capsule or a website.
import { posix } from 'node:path';
import { isRecord } from '../../base/text/json.ts';
import { extensionOf, withoutExtension } from '../../base/text/urls.ts';
import { type Fields, withoutDatePrefix } from '../../load/entry-fields.ts';
import {
  asList,
  dayParts,
  fieldsIn,
  filesBelow,
  lowerKeys,
  noteThemeFolders,
  type OldDocument,
  readDocuments,
  readSettings,
} from '../reading/documents.ts';
import { type DraftSite, type Importer, LATEST_POSTS } from '../reading/draft-site.ts';

interface Task {
  tree: 'html' | 'gemini';
  /** The site's settings, and over them the task's own. */
  settings: Fields;
  url: string | undefined;
}

const TREES_BY_EXTENSION: Record<string, Task['tree']> = { '.gmi': 'gemini', '.html': 'html' };
// kiln passes over every name that starts with an underscore, except that of a folder's own text.
const IGNORED = /(?:^|\/)(?:\.|_(?!index\.\w+$))/;

/** Early releases named their tasks in a table, and had longer keys. */
function tasksOf(config: Fields): Task[] {
  const listed = isRecord(config.tasks) ? Object.values(config.tasks) : asList(config.tasks ?? { output: '.gmi' });
  return listed.map(lowerKeys).flatMap((own) => {
    const tree = TREES_BY_EXTENSION[String(own.output ?? own.output_ext)];
    const urls = [own.url, config.url, ...asList(config.urls)].map(String);
    const url = urls.find((one) => one.startsWith(tree === 'gemini' ? 'gemini:' : 'http'));
    return tree ? { tree, url, settings: { ...config, ...own } } : [];
  });
}

/** Fills in the parts of Go's templates that permalinks use, such as {{ .Date.Format `2006/01/02` }}. */
function expandPermalink(pattern: string, path: string, date: unknown): string {
  const [year = '', month = '', day = ''] = dayParts(date, undefined);
  const parts: Record<string, string> = { 2006: year, '01': month, '02': day };
  return pattern.replace(/\{\{-?\s*(.*?)\s*-?\}\}/g, (typed, action: string) => {
    const layout = /^\.Date\.Format\s+["`](.*)["`]$/.exec(action)?.[1];
    if (layout) return layout.replace(/2006|01|02/g, (part) => parts[part] ?? part);
    if (/\.(?:Path|Permalink)\b/.test(action)) return action.includes('path.Base') ? posix.basename(path) : path;
    return typed;
  });
}

/** Its path from the site's root, with a leading slash. */
function pathOf({ name, fields }: OldDocument, { settings, tree }: Task): string {
  const folder = posix.join('/', posix.dirname(name), '/');
  const stem = posix.basename(withoutExtension(name));
  if (stem === 'index' || stem === '_index') return folder;
  const slug = withoutDatePrefix(stem);
  const path = folder + slug + (settings.ugly_urls ? `.${tree === 'gemini' ? 'gmi' : 'html'}` : '/');
  const pattern = fieldsIn(settings, 'permalinks')[folder];
  return typeof pattern === 'string' ? posix.join('/', expandPermalink(pattern, path, fields.date)) : path;
}

function place(site: DraftSite, document: OldDocument, tasks: Task[]): void {
  const { fields, from, name } = document;
  if (!fields.date || /(?:^|\/)_index\./.test(name)) document.list = 'pages';
  fields.permalink = undefined;
  if (/^_?index\.\w+$/.test(name)) {
    fields.id = 'index';
    fieldsIn(site.settings, 'gemini').homePosts = LATEST_POSTS;
    return;
  }
  for (const task of tasks) {
    const path = pathOf(document, task);
    if (path.includes('{{')) site.note(from, 'its old address could not be worked out', 'Give it a permalink.');
    else {
      fieldsIn(fields, 'permalink')[task.tree] = path.slice(1);
      if (task.url) fieldsIn(fields, 'feedId')[task.tree] = task.url.replace(/\/$/, '') + path;
    }
  }
}

/** Early releases gave each folder in the table `feeds` an atom.xml. */
function keepFeeds(site: DraftSite, { tree, settings: { feeds } }: Task): void {
  const listed = isRecord(feeds)
    ? Object.keys(feeds).map((folder): Fields => ({ input_dir: folder, output: `${folder}/atom.xml` }))
    : asList(feeds).map(lowerKeys);
  for (const { input_dir: input = '', output, template } of listed) {
    const folder = posix.join('/', String(input)).replace(/^\/|\/$/g, '') || undefined;
    const path = posix.join('/', String(output)).slice(1);
    const format = String(template).includes('rss') ? 'rss' : 'atom';
    if (!/\.(?:gmi|html)$/.test(path)) (tree === 'html' ? site.feeds : site.capsuleFeeds).set(path, { format, folder });
  }
}

const configOf = (site: DraftSite): Fields => readSettings(site, 'config', 'config.template') ?? {};

function read(site: DraftSite): void {
  const config = configOf(site);
  const tasks = tasksOf(config);
  const urlOf = (tree: string): string | undefined => tasks.find((task) => task.tree === tree)?.url;
  Object.assign(site.settings, { title: config.title, url: urlOf('html'), gemini: { url: urlOf('gemini') } });
  const inputs = tasks.flatMap(({ settings }) => asList(settings.input ?? settings.input_ext ?? '.gmi'));
  const files = filesBelow(site, 'content').filter(([, name]) => !IGNORED.test(name));
  const isText = ([name]: [string, string]): boolean => inputs.includes(`.${extensionOf(name)}`);
  for (const file of files) if (!isText(file)) site.copy(file[0], `data/${file[1]}`);

  // A folder with no words of its own gets our index, which lists its posts.
  const documents = readDocuments(site, files.filter(isText)).filter(
    ({ name, text }) => text.trim() !== '' || !name.includes('_index.'),
  );
  for (const document of documents) place(site, document, tasks);
  site.entries.push(...documents);
  for (const task of tasks) {
    keepFeeds(site, task);
    for (const [from, name] of task.settings.static_dir ? filesBelow(site, String(task.settings.static_dir)) : [])
      site.copy(from, `static/${task.tree === 'gemini' ? '_gemini/' : ''}${name}`);
  }
  noteThemeFolders(site, ['templates']);
}

export const kiln: Importer = {
  kind: 'kiln site',
  recognises: (site) =>
    filesBelow(site, 'content').length > 0 && ['tasks', 'urls'].some((key) => key in configOf(site)),
  read,
};
