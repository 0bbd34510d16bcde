import { readFileSync, statSync } from 'node:fs';
import { ownStamp, readAcrossReleases, writeAcrossReleases } from '../../base/files/cache.ts';
import { hasOpaqueMetadata, LARGEST_PHOTO_BYTES, mayHoldLocation, withoutLocation } from '../../base/files/location.ts';
import type { Content } from '../../base/files/operations.ts';
import { versionOf } from '../../base/files/stamp.ts';
import { doubt } from '../../base/problems.ts';
import { digest } from '../../base/text/digest.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import type { DerivedFile, Plugin } from '../../site/config/plugin-types.ts';
import { ownFolderOf } from '../../site/config/trees.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Site } from '../../site/model.ts';
import { callPlugin, derivationOf, isConsumed } from '../../site/plugins/call.ts';
import type { Attachment } from '../dependencies/trace.ts';
import type { Job } from '../jobs/job.ts';
import type { Scope } from '../jobs/scope.ts';

// A page that is copied may link to a new post, as any other page may.
const HOLDS_LINKS = /\.(?:html?|gmi|gph)$|(?:^|\/)gophermap$/;

async function derive(
  site: Site,
  file: string,
  { from, make, key, plugin }: DerivedFile & { plugin: Plugin },
): Promise<Uint8Array> {
  const original = pathOnDisk(site, from);
  const maker = key ?? `${ownStamp()} ${[...site.modules.values()].join()}`;
  const cache = [site.root, `made/${digest(file)}`, digest(readFileSync(original)) + maker] as const;
  const cached = readAcrossReleases(...cache);
  const bytes = cached ?? (await callPlugin(plugin, from, () => make(original)));
  if (!cached && !site.options.readOnly) writeAcrossReleases(...cache, bytes);
  return bytes;
}

/** A photo beside a text loses its location. static/ is copied as it is, so there the user is only told. */
function copied(file: string, copyOf: string, scope: Scope): Content {
  if (scope.site.settings.images.keepLocation || !mayHoldLocation(file)) return { copyOf };
  const photo = statSync(copyOf).size < LARGEST_PHOTO_BYTES ? readFileSync(copyOf) : undefined;
  const cleared = photo && withoutLocation(photo);
  if (!photo || hasOpaqueMetadata(file, photo)) {
    const fix = 'Publish a JPEG made from it, or set images: { keepLocation: true }.';
    scope.report(doubt('this picture may tell where it was taken, and that cannot be taken out', { file, fix }));
  }
  if (cleared && file.startsWith('data/')) return cleared;
  if (cleared) {
    const fix = 'Move it to data/, where that is taken out, or set images: { keepLocation: true }.';
    scope.report(doubt('this photo tells where it was taken, and is published as it is', { file, fix }));
  }
  return { copyOf };
}

function copyJob(site: Site, { tree, path, file }: Attachment): Job {
  const derived = derivationOf(site, file);
  const source = derived?.from ?? file;
  const copyOf = pathOnDisk(site, source);
  return {
    id: `copy ${file} to ${tree}/${path}`,
    origin: file,
    source,
    inputs: versionOf(copyOf),
    outputs: [
      {
        tree,
        path,
        role: HOLDS_LINKS.test(path) ? 'entry' : 'asset',
        render: (scope) => (derived ? derive(site, file, derived) : copied(file, copyOf, scope)),
      },
    ],
  };
}

export function staticJobs(site: Site, protocols: Protocol[]): Job[] {
  return [...site.files.static.keys()].flatMap((name) => {
    const folder = ownFolderOf(name);
    const tree = protocols.find(({ staticFolder }) => staticFolder === folder)?.tree;
    return tree && !isConsumed(site, name)
      ? [copyJob(site, { tree, path: name.slice(folder.length), file: `static/${name}` })]
      : [];
  });
}

export function attachmentJobs(site: Site, attachments: Attachment[]): Job[] {
  const distinct = new Map(attachments.map((one) => [`${one.tree}/${one.path}\n${one.file}`, one]));
  return [...distinct.values()].map((attachment) => copyJob(site, attachment));
}
