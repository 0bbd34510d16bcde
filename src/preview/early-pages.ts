// The writer is waiting for the page of the text that was saved, so that is made before the rest of the site is looked
// at.
import { statSync } from 'node:fs';
import { type Content, hasContent, writeAtomically } from '../base/files/operations.ts';
import type { Built } from '../build/write-site.ts';
import type { TreePaths } from '../render/links/address-book.ts';

export interface EarlyPages {
  pages: TreePaths;
  written: number;
}

/**
 * Renders an entry's pages with all else as the last build found it. It gives undefined, and leaves the matter
 * to the full build, if they are unchanged, fail, or need a file that is not there yet.
 */
export async function writeEarlyPages({ renderer, output }: Built, source: string): Promise<EarlyPages | undefined> {
  const job = renderer.jobs.find(({ entry }) => entry?.source === source);
  if (!job?.entry || job.outputs.length === 0) return undefined;
  renderer.documents.forget(job.entry);
  const files = new Map<string, Content>();
  try {
    const { attachments } = await renderer.run(job, ({ tree, path }, content) => {
      files.set(`${output}/${tree}/${path}`, content);
    });
    if (attachments.some(({ tree, path }) => !renderer.addresses.treePathsOf(tree, path))) return undefined;
    const changed = [...files].filter(([path, content]) => !hasContent(path, statSync(path).size, content));
    for (const [path, content] of changed) writeAtomically(path, content);
    return changed.length > 0 && job.treePaths ? { pages: job.treePaths, written: changed.length } : undefined;
  } catch {
    return undefined;
  }
}
