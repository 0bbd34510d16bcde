import { readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { memoize } from '../../base/memoize.ts';
import { anyOf } from '../../base/text/patterns.ts';
import { foldersAbove } from '../../base/text/urls.ts';
import type { DraftSite } from './draft-site.ts';

const WORKING_FILE = anyOf(
  [
    /(?:^|\/)(?:[\w-]*[-_])?(?:drafts?|private)\//, // old-drafts/tea.gmi
    /^(?:Makefile|[^/]*\.sh)$/, // publish.sh
  ],
  'i',
);
const pagesWithLinks = new WeakMap<DraftSite, string>();

/** A server would show it, but only to someone who guessed its address. */
function isUnlinkedWorkingFile(name: string, site: DraftSite): boolean {
  const [mark] = WORKING_FILE.exec(name) ?? [];
  if (!mark) return false;
  const pages = memoize(pagesWithLinks, site, () =>
    [...site.old]
      .filter(([one]) => /(?:gophermap|\.gph|\.gmi|\.gemini)$/.test(one) && !WORKING_FILE.test(one))
      .map(([, path]) => readFileSync(path, 'utf8'))
      .join('\n'),
  );
  const folder = mark.endsWith('/') ? mark.replace(/^\/|\/$/g, '') : undefined;
  const leadsToFolder = folder !== undefined && new RegExp(`(?:=>\\s*|[/\\t|])${folder}/?(?:[\\s|]|$)`).test(pages);
  return !leadsToFolder && !pages.includes(folder ? `${folder}/${posix.basename(name)}` : name);
}

/** For a folder that a server published as it was: why readers never saw one of its files. */
export function reasonNotServed(name: string, site: DraftSite): string | undefined {
  const path = site.old.get(name) ?? name;
  const root = path.split('/').slice(0, -name.split('/').length).join('/');
  const modeOf = (below: string): number => statSync(`${root}/${below}`, { throwIfNoEntry: false })?.mode ?? 0o777;
  const { mode } = statSync(path);
  if (!(mode & 0o004) || foldersAbove(name).some((folder) => !(modeOf(folder) & 0o001)))
    return 'only its owner may read this file, so no server showed it';
  if (isUnlinkedWorkingFile(name, site)) return 'this looks like a draft or a tool, and nothing led readers to it';
  const isProgram = /(?:^|\/)cgi-bin\/|\.d?cgi$/.test(name) || (mode & 0o111 && site.peek(name).startsWith('#!'));
  return isProgram ? 'this is a program, of which readers saw only the output' : undefined;
}

/** The endings of a path, longest first. A server may put folders of its own before a file's path. */
export function pathEndings(parts: string[]): string[] {
  return parts.map((_, at) => parts.slice(at).join('/'));
}
