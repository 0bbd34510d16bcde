import { foldersAbove } from '../base/text/urls.ts';
import { inSafeOrder } from '../build/output/order.ts';
import type { LocalFile } from './local-files.ts';
import type { Deployed, Manifest } from './manifest.ts';
import type { Attributes } from './store/store.ts';

export type Reason = 'new' | 'changed' | 'headers' | 'mode' | 'missing' | 'differs' | 'forced';

/** A local file, with the attributes that its store will keep. */
export type Wanted = LocalFile & Attributes;

export type Upload = Wanted & { reason: Reason };

/** What the target really holds. `foreign` is for a stale path that no longer holds what a deploy put there. */
export type RemoteState = 'same' | 'missing' | 'differs' | 'headers' | 'mode' | 'foreign';

export interface Plan {
  /** Each step is finished before the next starts. */
  steps: Upload[][];
  /** Stale files that stand where a new folder or file must go. */
  obstacles: string[];
  deletions: string[];
  /** Stale, but changed by someone, and so no longer ours to delete. */
  left: string[];
  /** Already right on the target, though the manifest did not say so. */
  adopted: Wanted[];
  unchanged: number;
}

export function differenceOf(a: Attributes, b: Attributes): 'headers' | 'mode' | undefined {
  if (a.contentType !== b.contentType || a.cacheControl !== b.cacheControl || a.acl !== b.acl) return 'headers';
  return a.executable === b.executable ? undefined : 'mode';
}

function reasonFor(file: Wanted, deployed: Deployed | undefined, state: RemoteState | undefined): Reason | undefined {
  if (state === 'same' || state === 'foreign') return undefined;
  if (!deployed) return state && state !== 'missing' ? state : 'new';
  if (state === 'missing') return state;
  if (deployed.sha256 !== file.sha256) return 'changed';
  return state ?? differenceOf(file, deployed);
}

export function plan(local: Wanted[], manifest: Manifest, states: Map<string, RemoteState>, force: boolean): Plan {
  const uploads: Upload[] = [];
  const adopted: Wanted[] = [];
  for (const file of local) {
    const deployed = manifest.files.get(file.path);
    const reason = reasonFor(file, deployed, states.get(file.path)) ?? (force ? 'forced' : undefined);
    if (reason) uploads.push({ ...file, reason });
    else if (deployed?.sha256 !== file.sha256 || differenceOf(file, deployed)) adopted.push(file);
  }
  const paths = new Set(local.map(({ path }) => path));
  const folders = new Set([...paths].flatMap(foldersAbove));
  const unwanted = [...manifest.files.keys()].filter((path) => !paths.has(path));
  const stale = unwanted.filter((path) => states.get(path) !== 'foreign');
  const isObstacle = (path: string): boolean =>
    folders.has(path) || foldersAbove(path).some((folder) => paths.has(folder));
  return {
    steps: inSafeOrder(uploads, ({ reason }) => reason === 'new' || reason === 'missing'),
    obstacles: stale.filter(isObstacle),
    deletions: stale.filter((path) => !isObstacle(path)),
    left: unwanted.filter((path) => states.get(path) === 'foreign'),
    adopted,
    unchanged: local.length - uploads.length,
  };
}

/** Removing a few posts is everyday work. Losing a third of the site is more likely a mistake. */
export function deletesTooMuch(planned: Plan, manifest: Manifest): boolean {
  const count = deletedBy(planned).length;
  return count > 10 && count > manifest.files.size / 3;
}

/** All the paths that a plan deletes. */
export const deletedBy = ({ obstacles, deletions }: Plan): string[] => [...obstacles, ...deletions];
