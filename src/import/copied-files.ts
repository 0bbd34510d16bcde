// The pictures and other files that an import copies.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { LARGEST_PHOTO_BYTES, mayHoldLocation, withoutLocation } from '../base/files/location.ts';
import { isCopy } from '../base/files/operations.ts';
import { decodePath } from '../base/text/urls.ts';
import type { Protocol } from '../protocols/common/protocol.ts';
import { STYLE_SOURCE } from '../site/config/feature-schema.ts';
import { ownFolderOf } from '../site/config/trees.ts';
import type { Contender, DraftSite } from './reading/draft-site.ts';

// The last word of a file's name, such as pot.jpg.
const FILE_NAME = /(?<![^\s/"'(<[=|])[^\s/"'(<[=|]+\.\w{2,5}\b/g;

const lastWordOf = (name: string): string =>
  decodePath(name)
    .normalize()
    .split(/[\s/(]/)
    .at(-1) ?? '';

function copiedFrom({ files }: DraftSite, name: string): string | undefined {
  const content = files.get(name);
  return content && isCopy(content) ? content.copyOf : undefined;
}

export function setAsideStyleSources(site: DraftSite): void {
  for (const name of [...site.files.keys()])
    if (/^static\/(?!_gemini\/|_gopher\/)/.test(name) && STYLE_SOURCE.test(name))
      site.withdraw(name, 'Triptych would compile this stylesheet', 'To have it compiled, move it to static/.');
}

/** A file in data/ is published only where a text links to it, so it beats its copy in static/ only then. */
export function fileContenders(site: DraftSite, protocols: Protocol[]): Contender[] {
  const linked = new Set(
    site.entries.flatMap(({ text, fields }) => (fields.draft ? [] : (text.match(FILE_NAME) ?? []).map(lastWordOf))),
  );
  return [...site.files.keys()].flatMap((name): Contender[] => {
    const [folder, rest] = [name.split('/', 1).join(), name.slice(name.indexOf('/') + 1)];
    const giveWay: Contender['giveWay'] = (_, rival) => {
      if (copiedFrom(site, name) === copiedFrom(site, rival)) site.files.delete(name);
      else site.withdraw(name, `its address is taken by ${rival}`);
    };
    if (folder === 'data') {
      const outputs = protocols.map(({ tree, attachmentFolder }) => ({ tree, path: attachmentFolder + rest }));
      const rank = linked.has(lastWordOf(posix.basename(name))) ? 'linked file' : 'unused file';
      return [{ rank, origin: name, outputs, giveWay }];
    }
    const outputs = protocols
      .filter(({ staticFolder }) => staticFolder === ownFolderOf(rest))
      .map(({ tree, staticFolder }) => ({ tree, path: rest.slice(staticFolder.length) }));
    return folder === 'static' ? [{ rank: 'file', origin: name, outputs, giveWay }] : [];
  });
}

/** A build publishes static/ as it is, so the photos that keep an old address there lose their location now. */
export function clearLocations(site: DraftSite, root: string): void {
  for (const name of site.files.keys()) {
    const path = join(root, name);
    if (!name.startsWith('static/') || !mayHoldLocation(name) || statSync(path).size > LARGEST_PHOTO_BYTES) continue;
    const cleared = withoutLocation(readFileSync(path));
    if (!cleared) continue;
    writeFileSync(path, cleared);
    site.note(name, 'the place where this photo was taken is removed from the new copy');
  }
}
