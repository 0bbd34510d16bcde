import { randomUUID } from 'node:crypto';
import type { Protocol } from '../protocols/protocol.ts';
import { pathOnDisk } from '../site/listing.ts';
import type { Site } from '../site/model.ts';
import { statSource } from '../site/stamp.ts';
import type { Attachment, Job } from './job.ts';

function copyJob(site: Site, { tree, path, file }: Attachment): Job {
  const copyOf = pathOnDisk(site, file);
  return {
    id: `copy ${file} to ${tree}/${path}`,
    origin: file,
    source: file,
    inputs: statSource(copyOf).stamp ?? randomUUID(),
    outputs: [{ tree, path, role: 'asset', render: () => ({ copyOf }) }],
  };
}

export function staticJobs(site: Site, protocols: Protocol[]): Job[] {
  return [...site.files.static.keys()].flatMap((name) => {
    const folder = /^_(?:gemini|gopher)\//.exec(name)?.[0] ?? '';
    const tree = protocols.find(({ staticFolder }) => staticFolder === folder)?.tree;
    return tree ? [copyJob(site, { tree, path: name.slice(folder.length), file: `static/${name}` })] : [];
  });
}

export function attachmentJobs(site: Site, attachments: Attachment[]): Job[] {
  const distinct = new Map(attachments.map((one) => [`${one.tree}/${one.path}\n${one.file}`, one]));
  return [...distinct.values()].map((attachment) => copyJob(site, attachment));
}
