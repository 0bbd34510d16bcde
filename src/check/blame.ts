import { readFileSync } from 'node:fs';
import type { Problem } from '../base/problems.ts';
import { lineAt } from '../base/text/offsets.ts';
import { decodePath } from '../base/text/urls.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Site } from '../site/model.ts';

/** One place where a link was published. */
export interface Use {
  /** As it stands in the output. */
  written: string;
  /** The output's tree and path. */
  page: string;
  line: number;
  /** The text that the page was rendered from, or the file that it is a copy of. */
  source?: string;
}

/** Traces a link back to the files that the user wrote it in: texts and copied files, or else a template. */
export function blame(site: Site, uses: Use[], clue: string): Pick<Problem, 'file' | 'line'>[] {
  const search = (file: string, path: string): Pick<Problem, 'file' | 'line'>[] => {
    const text = readFileSync(path, 'utf8');
    const offset = [uses[0]?.written ?? clue, clue, decodePath(clue)]
      .map((form) => text.indexOf(form))
      .find((at) => at !== -1);
    return offset === undefined ? [] : [{ file, line: lineAt(text, offset) }];
  };
  const sources = new Set(uses.flatMap(({ source }) => source ?? []));
  const inSources = [...sources].flatMap((file) => search(file, pathOnDisk(site, file)));
  if (inSources.length > 0) return inSources;
  const trees = new Set(uses.map(({ page }) => page.split('/')[0]));
  const inTemplates = [...site.files.templates]
    .filter(([name]) => !name.includes('/') || trees.has(name.split('/')[0]))
    .flatMap(([name, path]) => search(`templates/${name}`, path));
  return inTemplates.length > 0
    ? inTemplates
    : uses.slice(0, 1).map(({ page, line }) => ({ file: `${site.settings.output}/${page}`, line }));
}
