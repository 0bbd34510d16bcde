import { readFileSync } from 'node:fs';
import { readCached, writeCached } from '../../base/files/cache.ts';
import { versionOf } from '../../base/files/stamp.ts';
import { digest } from '../../base/text/digest.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import type { DerivedFile, Plugin } from '../../site/config/plugin-types.ts';
import { ownFolderOf } from '../../site/config/trees.ts';
import { pathOnDisk } from '../../site/listing.ts';
import type { Site } from '../../site/model.ts';
import { callPlugin } from '../../site/plugins/call.ts';
import { derivationOf, isConsumed } from '../../site/plugins/files.ts';
import type { Attachment } from '../dependencies/trace.ts';
import type { Job } from '../jobs/job.ts';

// A page that is copied may link to a new post, as any other page may.
const HOLDS_LINKS = /\.(?:html?|gmi|gph)$|(?:^|\/)gophermap$/;

async function derive(
  site: Site,
  file: string,
  { from, make, plugin }: DerivedFile & { plugin: Plugin },
): Promise<Uint8Array> {
  const original = pathOnDisk(site, from);
  const code = site.settings.plugins.includes(plugin) ? [...site.modules.values()].join() : String(make);
  const cache = [site.root, `made/${digest(file)}`, digest(readFileSync(original)) + code] as const;
  const cached = readCached(...cache);
  const bytes = cached ?? (await callPlugin(plugin, from, () => make(original)));
  if (!cached && !site.options.readOnly) writeCached(...cache, bytes);
  return bytes;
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
        render: () => (derived ? derive(site, file, derived) : { copyOf }),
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
