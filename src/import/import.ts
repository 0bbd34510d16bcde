import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../base/files/listing.ts';
import { isWithin, realLocation } from '../base/files/paths.ts';
import { fail, SiteError } from '../base/problems.ts';
import { isKnownEncoding } from '../base/text/decode.ts';
import { oneOf, pattern } from '../base/text/patterns.ts';
import { foldersAbove } from '../base/text/urls.ts';
import { loadSite } from '../load/load-site.ts';
import { releaseFrom } from '../scaffold/release.ts';
import { createFiles, projectFiles } from '../scaffold/site-files.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';
import type { Entry } from '../site/model.ts';
import { settleAddresses } from './addresses.ts';
import { applyOldOutput } from './built.ts';
import { clearLocations, setAsideStyleSources } from './copied-files.ts';
import { clYag } from './kinds/cl-yag/cl-yag.ts';
import { eleventy } from './kinds/eleventy.ts';
import { gemlog } from './kinds/gemlog.ts';
import { gempost } from './kinds/gempost.ts';
import { hexo } from './kinds/hexo.ts';
import { jekyll } from './kinds/jekyll/jekyll.ts';
import { kiln } from './kinds/kiln.ts';
import { markdownFolder } from './kinds/markdown-folder.ts';
import { pelican } from './kinds/pelican/pelican.ts';
import { phlog } from './kinds/phlog.ts';
import { hugo } from './kinds/sectioned/hugo.ts';
import { zola } from './kinds/sectioned/zola.ts';
import { readWordPress } from './kinds/wordpress/wordpress.ts';
import { keepMarkdownOptions } from './markdown-options.ts';
import { readOldOutput } from './old-output.ts';
import { type DraftEntry, DraftSite, KEPT_ASIDE } from './reading/draft-site.ts';
import { type ImportResult, reportText } from './report.ts';
import { listFeeds, settleEntries, settleSettings } from './settle.ts';
import { trialBuild } from './trial.ts';
import { configText } from './write-config.ts';

export const REPORT_FILE = 'import-report.txt';
const IMPORTERS = [clYag, gempost, kiln, pelican, hexo, eleventy, jekyll, zola, hugo, phlog, gemlog, markdownFolder];
const GENERATED = pattern()`^${oneOf('_site .jekyll-cache .sass-cache venv .venv')}$|(?:^|/)node_modules$`;
const USUAL_OUTPUTS = ['_site', 'public', 'output', 'dist', 'build'];

export interface ImportOptions {
  encoding?: string;
  /** The folder that the old generator wrote. */
  built?: string;
}

function refuseUnsafeFolders(old: string, fresh: string, built = old): void {
  if (!existsSync(old))
    fail(`there is no folder or file ${old}`, { fix: "Name the old site's folder, or a WordPress export." });
  if ([old, built].some((folder) => isWithin(realLocation(folder), realLocation(fresh))))
    fail('the new site would be inside the old one, which is never changed', { fix: 'Name a folder outside it.' });
  if (existsSync(fresh) && readdirSync(fresh).some((name) => name !== '.git'))
    fail(`${fresh} is not empty`, { fix: 'Name a new folder.' });
}

async function readOldSite(old: string, { encoding, built }: ImportOptions): Promise<[kind: string, DraftSite]> {
  const isExport = statSync(old).isFile();
  const files = isExport ? [] : [...listFiles([old], { skipped: GENERATED })];
  const site = new DraftSite(
    new Map(files.filter(([, path]) => !built || built === old || !path.startsWith(`${built}/`))),
    encoding,
  );
  if (isExport) {
    await readWordPress(site, old);
    keepMarkdownOptions(site, site.old);
    return ['WordPress export', site];
  }
  const importer = IMPORTERS.find((candidate) => candidate.recognises(site));
  if (!importer)
    fail(`${old} is not a kind of site that can be imported`, {
      fix: `These can: ${IMPORTERS.map(({ kind }) => kind).join(', ')}, WordPress export.`,
    });
  const everyFile = site.old;
  importer.read(site);
  keepMarkdownOptions(site, everyFile);
  return [importer.kind, site];
}

/** Without the old output, nobody knows what an unknown generator kept back. */
function noteWhatIsUnknown(site: DraftSite, old: string): void {
  const output = USUAL_OUTPUTS.find((name) => existsSync(join(old, name, 'index.html')));
  const fix = output
    ? `${output}/ looks like it. To be sure, import again with --built ${join(old, output)}.`
    : 'To be sure, run the old generator, and import again with --built and its output.';
  if (!site.unknownGenerator) {
    site.note(undefined, 'the old output was not seen, so what its theme and plugins added is not known', fix);
    return;
  }
  for (const { fields } of site.entries) fields.draft = true;
  site.report.push({
    severity: 'error',
    file: site.unknownGenerator,
    message: 'this kind of site is not recognised, so every text comes over as a draft',
    fix,
  });
}

function refuseEmptySite({ report }: DraftSite, kind: string): never {
  const message = `no post or page could be read from this ${kind}`;
  const reasons = report.filter(({ severity }) => severity === 'warning');
  throw new SiteError([
    ...reasons.map((reason) => ({ ...reason, message: reason.message.replace(KEPT_ASIDE, '') })),
    { severity: 'error', message, fix: 'Check that it is the right one. Nothing was written.' },
  ]);
}

/** Writes data/articles.ts as the draft site now stands. */
function writeConfig(site: DraftSite, entries: Map<DraftEntry, Entry>, root: string): void {
  for (const { fields, original } of site.entries) if (original) fields.translationOf = original.fields.id;
  listFeeds(site);
  const newestFirst = [...entries]
    .sort(([, a], [, b]) => (b.date?.time ?? 0) - (a.date?.time ?? 0))
    .map(([draft]) => draft);
  const [posts = [], pages = []] = ['posts', 'pages'].map((wanted) =>
    newestFirst.filter(({ list }) => list === wanted).map(({ fields }) => fields),
  );
  writeFileSync(join(root, CONFIG_FILE), configText(site.settings, posts, pages));
}

async function writeSite(site: DraftSite, entries: Map<DraftEntry, Entry>, root: string): Promise<void> {
  const texts = site.entries.map(({ name, text }): [string, string] => [`data/${name}`, text]);
  createFiles(root, new Map([...projectFiles(await releaseFrom(undefined)), ...texts]));
  setAsideStyleSources(site);
  try {
    await settleAddresses(site, entries, () => {
      writeConfig(site, entries, root);
      return loadSite({ root, drafts: true, readOnly: true });
    });
  } catch (error) {
    // The trial build meets the same fault, and reports it.
    if (!(error instanceof SiteError)) throw error;
  }
  writeConfig(site, entries, root);
  // What was set aside comes from several places, so a file there may have a folder's name.
  const folders = new Set([...site.files.keys()].flatMap(foldersAbove));
  createFiles(
    root,
    new Map([...site.files].map(([name, content]) => [folders.has(name) ? `${name}.file` : name, content])),
  );
  clearLocations(site, root);
}

export async function importSite(old: string, fresh: string, options: ImportOptions = {}): Promise<ImportResult> {
  const { encoding, built } = options;
  refuseUnsafeFolders(old, fresh, built);
  if (encoding && !isKnownEncoding(encoding))
    fail(`"${encoding}" is not a known encoding`, { fix: 'Give a name such as windows-1251.' });
  const output = built === undefined ? undefined : readOldOutput(built);
  const [kind, site] = await readOldSite(old, options);
  if (output) applyOldOutput(site, output);
  else noteWhatIsUnknown(site, old);

  const entries = settleEntries(site, settleSettings(site));
  if (entries.size === 0) refuseEmptySite(site, kind);
  await writeSite(site, entries, fresh);

  const linksToAnchors =
    site.old.size > 0 && site.entries.some(({ text }) => /\]\([^\s):]*#|href="[^\s":]*#/.test(text));
  const { problems, coverage } = await trialBuild(fresh, output, linksToAnchors);
  const count = (list: string): number => site.entries.filter((entry) => entry.list === list).length;
  const result: ImportResult = {
    kind,
    posts: count('posts'),
    pages: count('pages'),
    drafts: [...entries.values()].filter(({ draft }) => draft).length,
    files: [...site.files.keys()].filter((name) => !name.startsWith('unimported/')).length,
    feeds: site.feeds.size,
    redirects: Object.values(site.settings.redirects ?? {}).flatMap((ofTree: object) => Object.keys(ofTree)).length,
    report: [...new Map([...site.report, ...problems].map((one) => [JSON.stringify(one), one])).values()],
    coverage,
  };
  createFiles(fresh, new Map([[REPORT_FILE, `${reportText(result, Infinity)}\n`]]));
  return result;
}
