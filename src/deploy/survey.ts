import { concurrently } from '../base/concurrently.ts';
import type { Deployed, Manifest } from './manifest.ts';
import { differenceOf, type Finding, type Wanted } from './plan.ts';
import type { Remote } from './remote.ts';
import { type Listed, modeFor } from './store/store.ts';

export interface Survey {
  findings: Map<string, Finding>;
  /** Paths of the site that hold something which no deploy put there. */
  foreign: Set<string>;
  /** The manifest, with what an interrupted deploy left in doubt settled. */
  settled: Manifest;
}

/** For a file whose content is right. */
async function compareAttributes(file: Wanted, { mode }: Listed, remote: Remote, known?: Deployed): Promise<Finding> {
  if (mode !== undefined) return mode === modeFor(file) ? 'same' : 'mode';
  const headers = await remote.call(async (store) => store.headersOf?.(file.path));
  // Reading an ACL needs a permission that few keys have, so the manifest's word is taken.
  return differenceOf(file, { ...headers, acl: known?.acl }) ?? 'same';
}

/** Looks at what is really on the target: all of it, or only the paths that the manifest cannot vouch for. */
export async function survey(
  local: Wanted[],
  manifest: Manifest,
  remote: Remote,
  everything: boolean,
): Promise<Survey> {
  const { files, pending } = manifest;
  const findings = new Map<string, Finding>();
  const foreign = new Set<string>();
  const settled: Manifest = { ...manifest, files: new Map(files), pending: new Map() };
  const doubtful = local.filter(({ path }) => everything || pending.has(path) || !files.has(path));
  const wanted = new Map(doubtful.map((file) => [file.path, file]));
  const paths = [...new Set([...wanted.keys(), ...[...pending.keys()].filter((path) => !files.has(path))])];
  if (paths.length === 0) return { findings, foreign, settled };

  const listing = await remote.call((store) => store.list(paths));
  await concurrently(paths, remote.store.concurrency, async (path) => {
    const [file, listed] = [wanted.get(path), listing.get(path)];
    if (!listed) return findings.set(path, 'missing');
    const ours = [files.get(path)?.sha256, pending.get(path)].filter((hash) => hash !== undefined);
    const mayBeRight = listed.size === file?.size;
    let sha256: string | undefined;
    // An ETag that matches is proof. One that does not may just be no MD5.
    if (mayBeRight && listed.md5 === file.md5) sha256 = file.sha256;
    else if (mayBeRight || ours.length > 0) sha256 = await remote.sha256Of(path);

    if (file && sha256 === file.sha256)
      return findings.set(path, await compareAttributes(file, listed, remote, files.get(path)));
    // A path that a deploy only meant to write may still hold someone else's file.
    if (sha256 === undefined || !ours.includes(sha256)) foreign.add(path);
    else if (!files.has(path)) settled.files.set(path, { sha256 });
    return findings.set(path, 'differs');
  });
  return { findings, foreign, settled };
}
