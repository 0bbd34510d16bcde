import { concurrently } from '../base/concurrently.ts';
import { FEED_FILE } from '../protocols/common/protocol.ts';
import type { Deployed, Manifest } from './manifest.ts';
import { differenceOf, type RemoteState, type Wanted } from './plan.ts';
import type { Remote } from './remote.ts';
import { GROUP_WRITE, type Listed, MANIFEST_FILE, modeFor } from './store/store.ts';

export interface Survey {
  states: Map<string, RemoteState>;
  /** Paths of the site that hold something which no deploy put there. */
  foreign: Set<string>;
  /** The manifest, with what an interrupted deploy left in doubt settled. */
  settled: Manifest;
  /** The large files that were taken to be ours without a download. */
  unread: Set<string>;
}

export interface SurveyOptions {
  remote: Remote;
  /** Look at every file, and not only at those that a deploy would touch. */
  everything: boolean;
  /** The sizes of the large files that this checkout has sent, by their hashes. */
  sentSizes: ReadonlyMap<string, number>;
}

/** For a file whose content is right. */
async function compareAttributes(
  file: Wanted,
  { mode }: Listed,
  remote: Remote,
  known?: Deployed,
): Promise<RemoteState> {
  if (mode !== undefined) return (mode & ~GROUP_WRITE) === modeFor(file) ? 'same' : 'mode';
  const headers = await remote.call(async (store) => store.headersOf?.(file.path));
  // Reading an ACL needs a permission that few keys have, so it is taken from the manifest.
  return differenceOf(file, { ...headers, acl: known?.acl }) ?? 'same';
}

/** Where letter case is ignored, the stale `Tea` is the new `tea`, and must not be deleted. */
async function renamedByCase(stale: string[], local: Wanted[], remote: Remote): Promise<string[]> {
  const wanted = new Set(stale.length > 0 ? local.map(({ path }) => path.toLowerCase()) : []);
  const namesakes = stale.filter((path) => wanted.has(path.toLowerCase()));
  const probe = MANIFEST_FILE.toUpperCase();
  return namesakes.length > 0 && (await remote.call((store) => store.list([probe]))).has(probe) ? namesakes : [];
}

/** Looks at what is really on the target, wherever a deploy would write or delete. */
export async function survey(local: Wanted[], manifest: Manifest, options: SurveyOptions): Promise<Survey> {
  const { remote, everything, sentSizes } = options;
  const { files, pending } = manifest;
  const settled: Manifest = { ...manifest, files: new Map(files), pending: new Map() };
  const found: Survey = { states: new Map(), foreign: new Set(), settled, unread: new Set() };
  const wanted = new Map(local.map((file) => [file.path, file]));
  const isVouchedFor = (file: Wanted, known = files.get(file.path)): boolean =>
    !everything && !pending.has(file.path) && known?.sha256 === file.sha256 && !differenceOf(file, known);
  const stale = [...new Set([...files.keys(), ...pending.keys()])].filter((path) => !wanted.has(path));
  const paths = [...local.filter((file) => !isVouchedFor(file)).map(({ path }) => path), ...stale];

  // `rm -r *` removes the site and leaves the hidden manifest, so one unchanged file is always checked too.
  const vouched = local.filter((file) => isVouchedFor(file));
  const sentinel = (vouched.find(({ path }) => path === FEED_FILE) ?? vouched[0])?.path;
  const listing = await remote.call((store) => store.list(sentinel ? [sentinel, ...paths] : paths));
  if (sentinel && !listing.has(sentinel)) return survey(local, manifest, { ...options, everything: true });

  async function hashOf(path: string, { size, md5 }: Listed, ours: string[]): Promise<string | undefined> {
    const file = wanted.get(path);
    // A matching ETag proves that the bytes are the same. Another proves nothing, since not every ETag is an MD5.
    if (size === file?.size && md5 === file.md5) return file.sha256;
    const sent = everything || pending.has(path) ? undefined : ours.find((hash) => sentSizes.get(hash) === size);
    if (sent) found.unread.add(path);
    return sent ?? (size === file?.size || ours.length > 0 ? remote.sha256Of(path) : undefined);
  }

  async function stateOf(path: string): Promise<RemoteState> {
    const [file, listed] = [wanted.get(path), listing.get(path)];
    if (!listed || listed.isFolder) return listed && !file ? 'foreign' : 'missing';
    const ours = [files.get(path)?.sha256, pending.get(path)].filter((hash) => hash !== undefined);
    const sha256 = await hashOf(path, listed, ours);
    if (file && sha256 === file.sha256) return compareAttributes(file, listed, remote, files.get(path));
    if (sha256 !== undefined && ours.includes(sha256)) {
      if (!files.has(path)) settled.files.set(path, { sha256 });
      return 'differs';
    }
    if (file) found.foreign.add(path);
    return file ? 'differs' : 'foreign';
  }

  await concurrently(paths, remote.store.concurrency, async (path) => found.states.set(path, await stateOf(path)));
  for (const path of await renamedByCase(stale, local, remote)) {
    settled.files.delete(path);
    found.states.delete(path);
  }
  return found;
}
