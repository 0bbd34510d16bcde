import { statSync } from 'node:fs';
import { foldersAbove } from '../../base/text/urls.ts';
import type { DraftSite } from './draft-site.ts';

/** For a folder that a server published as it was: why readers never saw one of its files. */
export function reasonNotServed(name: string, site: DraftSite): string | undefined {
  const path = site.old.get(name) ?? name;
  const root = path.split('/').slice(0, -name.split('/').length).join('/');
  const modeOf = (below: string): number => statSync(`${root}/${below}`, { throwIfNoEntry: false })?.mode ?? 0o777;
  const { mode } = statSync(path);
  if (!(mode & 0o004) || foldersAbove(name).some((folder) => !(modeOf(folder) & 0o001)))
    return 'only its owner may read this file, so no server showed it';
  const isProgram = /(?:^|\/)cgi-bin\/|\.d?cgi$/.test(name) || (mode & 0o111 && site.peek(name).startsWith('#!'));
  return isProgram ? 'this is a program, of which readers saw only the output' : undefined;
}
