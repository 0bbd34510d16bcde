import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../base/package.ts';
import { fail } from '../base/problems.ts';
import { suggestion } from '../base/text/suggest.ts';
import { CONFIG_FILE } from '../site/config/evaluate.ts';
import { PACKED_RELEASE, type Release } from './release.ts';
import { createFiles, type Files, projectFiles } from './site-files.ts';

const NOT_COPIED = ['.git', '.cache', 'node_modules', 'output'];

/** Links are passed over: one in a stranger's template could bring the user's own files into the site. */
function filesIn(folder: string, prefix = ''): [string, { copyOf: string }][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    const [name, copyOf] = [prefix + item.name, join(folder, item.name)];
    if (NOT_COPIED.includes(name)) return [];
    return item.isDirectory() ? filesIn(copyOf, `${name}/`) : item.isFile() ? [[name, { copyOf }]] : [];
  });
}

function clone(url: string, into: string): string {
  if (!/^[\w+]+:\/\/|^[^/]+:|\.git\/?$/.test(url))
    fail(`there is no folder ${url}`, { fix: 'Give --template a folder or a git URL.' });
  const { error, status, stderr } = spawnSync('git', ['clone', '--quiet', '--depth=1', '--', url, into], {
    encoding: 'utf8',
    stdio: ['inherit', 'ignore', 'pipe'],
  });
  if (error)
    fail('git is needed for a template at a URL', { fix: 'Install it, or download the template and name its folder.' });
  if (status !== 0)
    fail(`git could not fetch the template: ${stderr.trim().split('\n')[0]}`, { fix: 'Check the URL.' });
  return into;
}

/** Starts a site. Gives the files that were there already, and so were kept. */
export function init(folder: string, release: Release, template?: string): string[] {
  if (existsSync(join(folder, CONFIG_FILE)))
    fail(`${folder} is a site already`, { fix: 'Name a new folder. Nothing was changed.' });
  const scratch = mkdtempSync(join(tmpdir(), 'triptych-'));
  try {
    const isFolder =
      template !== undefined &&
      existsSync(template) &&
      statSync(template).isDirectory() &&
      !existsSync(join(template, 'HEAD'));
    const own = new Map(template === undefined ? [] : filesIn(isFolder ? template : clone(template, scratch)));
    const starter = own.has(CONFIG_FILE) ? [] : filesIn(join(PACKAGE_ROOT, 'assets/starter'));
    // A template's own choice of Triptych does not count: it could name the unrelated package.
    const manifest = own.get('package.json');
    for (const name of own.keys())
      if (/^package(?:-lock)?\.json$/.test(name) || PACKED_RELEASE.test(name)) own.delete(name);
    const project = projectFiles(release, manifest && readFileSync(manifest.copyOf, 'utf8'));
    return createFiles(folder, new Map([...project, ...starter, ...own]));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Copies built-in templates and styles into a site: those that `names` start, or all. */
export function copyTemplates(root: string, names: string[]): { copied: string[]; kept: string[] } {
  const all = ['templates', 'static'].flatMap((folder) => filesIn(join(PACKAGE_ROOT, folder), `${folder}/`));
  const short = (path: string): string => path.replace(/^(?:templates|static)\/|\.eta$/g, '');
  const chosen = names.flatMap((name) => {
    const matching = all.filter(([path]) => `${short(path)}/`.startsWith(`${short(name).replace(/\/$/, '')}/`));
    return matching.length > 0
      ? matching
      : fail(`there is no built-in template "${name}"`, {
          fix: suggestion(
            name,
            all.map(([path]) => short(path)),
          ),
        });
  });
  const files: Files = new Map(names.length > 0 ? chosen : all);
  const kept = createFiles(root, files);
  return { copied: [...files.keys()].filter((name) => !kept.includes(name)), kept };
}
