import { concurrently } from '../concurrently.ts';
import type { Manifest } from './manifest.ts';
import { type Finding, sameHeaders, type Wanted } from './plan.ts';
import type { Remote } from './remote.ts';
import type { Listed } from './store.ts';

async function compare(file: Wanted, listed: Listed | undefined, remote: Remote): Promise<Finding> {
  if (!listed) return 'missing';
  if (listed.size !== file.size || listed.hasWrongMode) return 'differs';
  // An ETag that matches is proof. One that does not may just be no MD5.
  if (listed.md5 !== file.md5 && (await remote.sha256Of(file.path)) !== file.sha256) return 'differs';
  const headers = await remote.call(async (store) => store.headersOf?.(file.path));
  return sameHeaders(file, headers ?? {}) ? 'same' : 'headers';
}

/**
 * Looks at what is really on the target: all of it, or only what an interrupted deploy left in doubt.
 * Gives the findings, and the manifest with that doubt settled.
 */
export async function survey(
  local: Wanted[],
  manifest: Manifest,
  remote: Remote,
  everything: boolean,
): Promise<{ findings: Map<string, Finding>; settled: Manifest }> {
  const findings = new Map<string, Finding>();
  const settled: Manifest = { ...manifest, files: new Map(manifest.files), pending: new Map() };
  const doubtful = everything ? local : local.filter(({ path }) => manifest.pending.has(path));
  const paths = [...new Set([...doubtful.map(({ path }) => path), ...manifest.pending.keys()])];
  if (paths.length === 0) return { findings, settled };

  const listing = await remote.call((store) => store.list(paths));
  const { concurrency } = remote.store;
  await concurrently(doubtful, concurrency, async (file) =>
    findings.set(file.path, await compare(file, listing.get(file.path), remote)),
  );
  // A path that a deploy only meant to write may still hold someone else's file.
  const unproven = [...manifest.pending].filter(
    ([path]) => listing.has(path) && !manifest.files.has(path) && findings.get(path) !== 'same',
  );
  await concurrently(unproven, concurrency, async ([path, sha256]) => {
    if ((await remote.sha256Of(path)) === sha256) settled.files.set(path, { sha256 });
  });
  return { findings, settled };
}
