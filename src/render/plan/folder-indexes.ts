// Gemini and Gopher clients have a key for going up a folder, so every folder that we make gets an index.

import { memoize } from '../../base/memoize.ts';
import { compareText } from '../../base/text/clean.ts';
import { digest } from '../../base/text/digest.ts';
import { foldersAbove, withoutIndex } from '../../base/text/urls.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import type { Post } from '../../site/model.ts';
import { digestOfEntries } from '../dependencies/digests.ts';
import { type Job, type PageSpec, pageOutput } from '../jobs/job.ts';
import type { AddressBook } from '../links/address-book.ts';

// What servers commonly take for a folder's index.
const INDEX_NAMES = ['index.gmi', 'index.gemini', 'gophermap', 'index.gph'];

interface Contents {
  /** At any depth. */
  posts: Post[];
  /** The label of each other file or folder that is directly in it, by its name. */
  others: Map<string, string>;
}

function foldersOf({ tree, indexFile, pathOf }: Protocol, jobs: Job[]): Map<string, Contents> {
  const folders = new Map<string, Contents>();
  for (const { entry, outputs } of jobs) {
    for (const { path, role } of outputs.filter((output) => output.tree === tree && output.path.includes('/'))) {
      const isEntry = entry !== undefined && path === pathOf({ kind: 'entry', entry });
      const address = withoutIndex(path, indexFile);
      for (const folder of foldersAbove(path).map((name) => `${name}/`)) {
        const { posts, others } = memoize(folders, folder, () => ({ posts: [], others: new Map() }));
        const name = /^[^/]*\/?/.exec(address.slice(folder.length))?.[0];
        if (isEntry && entry.kind === 'post') posts.push(entry);
        else if (name && role !== 'moved' && (isEntry || !entry))
          others.set(name, isEntry && folder + name === address ? entry.title : name);
      }
    }
  }
  return folders;
}

function indexJob(protocol: Protocol, folder: string, { posts, others }: Contents): Job {
  const { tree, indexFile, extraIndex = indexFile } = protocol;
  const path = folder + indexFile;
  const links = [...others]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, label]) => ({ label, path: folder + name }));
  const spec: PageSpec = {
    kind: 'archive',
    protocol,
    path,
    posts,
    folder: { name: folder.slice(0, -1), links },
  };
  return {
    id: `folder ${tree}/${folder}`,
    origin: `the index of ${folder}`,
    inputs: digest(JSON.stringify(links)) + digestOfEntries(posts),
    isFolderIndex: true,
    outputs: [...new Set([indexFile, extraIndex])].map((name) => ({
      ...pageOutput(spec, 'index'),
      path: folder + name,
    })),
  };
}

/** For each folder above the files of `jobs`, unless the site or its server has an index there. */
export function folderIndexJobs(protocols: Protocol[], jobs: Job[], addresses: AddressBook): Job[] {
  return protocols
    .filter(({ isHtml }) => !isHtml)
    .flatMap((protocol) => {
      const { tree, extraIndex = [], isServerPath } = protocol;
      const hasIndex = (folder: string): boolean =>
        isServerPath(folder) || INDEX_NAMES.concat(extraIndex).some((name) => addresses.isTaken(tree, folder + name));
      const lacking = [...foldersOf(protocol, jobs)].filter(([folder]) => !hasIndex(folder));
      // Letter case does not tell two addresses apart.
      const distinct = new Map(lacking.map((one) => [one[0].toLowerCase(), one]));
      return [...distinct.values()].map(([folder, contents]) => indexJob(protocol, folder, contents));
    });
}
