import { existsSync, readdirSync, statSync } from 'node:fs';
import { listFiles } from '../base/files/listing.ts';
import { fail, formatProblem, type Problem, SiteError, withoutRepeats } from '../base/problems.ts';
import { isKnownEncoding } from '../base/text/decode.ts';
import { isWithin, realLocation } from '../build/output/guard.ts';
import { check } from '../check/check.ts';
import { loadSite } from '../load/load-site.ts';
import { renderInMemory } from '../render/in-memory.ts';
import { createRenderer } from '../render/renderer.ts';
import { releaseFrom } from '../scaffold/release.ts';
import { createFiles, projectFiles } from '../scaffold/site-files.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';
import { settleAddresses } from './addresses.ts';
import { clYag } from './cl-yag.ts';
import { DraftSite } from './draft-site.ts';
import { gemlog, markdownFolder } from './folders.ts';
import { hugo } from './hugo.ts';
import { jekyll } from './jekyll.ts';
import { settleEntries, settleSettings } from './settle.ts';
import { configText } from './write-config.ts';
import { zola } from './zola.ts';

export const REPORT_FILE = 'import-report.txt';
const IMPORTERS = [clYag, jekyll, zola, hugo, gemlog, markdownFolder];
const GENERATED = /^(?:_site|\.jekyll-cache|\.sass-cache)$|(?:^|\/)node_modules$/;

export interface ImportResult {
  kind: string;
  posts: number;
  pages: number;
  /** What could not be carried over, and then what a build of the new site says. */
  report: Problem[];
}

function refuseUnsafeFolders(old: string, fresh: string): void {
  if (!statSync(old, { throwIfNoEntry: false })?.isDirectory())
    fail(`there is no folder ${old}`, { fix: "Name the old site's folder." });
  if (isWithin(realLocation(old), realLocation(fresh)))
    fail('the new site would be inside the old one, which is never changed', { fix: 'Name a folder outside it.' });
  if (existsSync(fresh) && readdirSync(fresh).some((name) => name !== '.git'))
    fail(`${fresh} is not empty`, { fix: 'Name a new folder.' });
}

/** What a build says of the new site, and the anchors that the old generator spelled another way. */
async function trialBuild(root: string): Promise<Problem[]> {
  try {
    const ofBuild = await renderInMemory(createRenderer(await loadSite({ root, readOnly: true })), false, () => {});
    const anchors = (await check({ root })).filter(({ message }) => message.includes('no anchor'));
    return [...ofBuild, ...anchors.map((problem): Problem => ({ ...problem, severity: 'warning' }))];
  } catch (error) {
    if (error instanceof SiteError) return error.problems;
    throw error;
  }
}

export async function importSite(old: string, fresh: string, encoding?: string): Promise<ImportResult> {
  refuseUnsafeFolders(old, fresh);
  if (encoding && !isKnownEncoding(encoding))
    fail(`"${encoding}" is not a known encoding`, { fix: 'Give a name such as windows-1251.' });
  const site = new DraftSite(listFiles([old], { skipped: GENERATED }), encoding);
  const importer = IMPORTERS.find((candidate) => candidate.recognises(site));
  if (!importer)
    fail(`${old} is not a kind of site that can be imported`, {
      fix: `Name a ${IMPORTERS.map(({ kind }) => kind).join(', or a ')}.`,
    });
  importer.read(site);

  const settings = settleSettings(site);
  const entries = settleEntries(site, settings);
  for (const { fields, original } of site.entries) fields.translationOf = original?.fields.id;
  settleAddresses(site, entries, settings);
  const newestFirst = [...entries]
    .sort(([, a], [, b]) => (b.date?.time ?? 0) - (a.date?.time ?? 0))
    .map(([draft]) => draft);
  const [posts = [], pages = []] = ['posts', 'pages'].map((wanted) =>
    newestFirst.filter(({ list }) => list === wanted).map(({ fields }) => fields),
  );
  const texts = site.entries.map(({ name, text }): [string, string] => [`data/${name}`, text]);
  createFiles(
    fresh,
    new Map([
      ...projectFiles(await releaseFrom(undefined)),
      ...site.files,
      ...texts,
      [CONFIG_FILE, configText(site.settings, posts, pages)],
    ]),
  );

  const report = withoutRepeats([...site.report, ...(await trialBuild(fresh))]);
  createFiles(fresh, new Map(report.length > 0 ? [[REPORT_FILE, `${report.map(formatProblem).join('\n')}\n`]] : []));
  return { kind: importer.kind, posts: posts.length, pages: pages.length, report };
}
