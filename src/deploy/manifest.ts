import { compareText } from '../base/text/clean.ts';
import { isRecord, parseRecord } from '../base/text/json.ts';
import { staysInside } from '../base/text/urls.ts';
import type { Commit } from './checkout.ts';
import { type Attributes, MANIFEST_FILE, RESERVED_PREFIX, StoreError } from './store/store.ts';

const VERSION = 1;

export interface Deployed extends Attributes {
  sha256: string;
}

/** Tells one site from another. `url` is the address of the deployed tree. */
export interface SiteName {
  url: string;
  title: string;
}

/** What deploys have put on a target. It lives there, so that any machine can carry on. */
export interface Manifest {
  tree: string;
  /** Release 1.0 did not write this. */
  site?: SiteName;
  /** The one that was deployed last, if the site is in git. Releases 1.0 and 1.1 did not write this. */
  commit?: Commit;
  /** Ours, and the only files that may be deleted. */
  files: Map<string, Deployed>;
  /** Written before a deploy starts on these paths: each may hold its old content, this hash, or nothing. */
  pending: Map<string, string>;
}

export function emptyManifest(tree: string): Manifest {
  return { tree, files: new Map(), pending: new Map() };
}

export function parseManifest(text: string): Manifest {
  const { version, tree, site, commit, files, pending } = parseRecord(text);
  if (typeof version === 'number' && version > VERSION) {
    throw new StoreError(
      'permanent',
      `a newer Triptych wrote ${MANIFEST_FILE} (format ${version})`,
      'Upgrade Triptych. Nothing was changed.',
    );
  }
  const damaged = (cause: string): StoreError =>
    new StoreError(
      'permanent',
      `${MANIFEST_FILE} ${cause}`,
      'Remove it from the target and deploy again. Stale files must then be removed by hand.',
    );
  if (version !== VERSION || typeof tree !== 'string' || !isRecord(files) || !isRecord(pending))
    throw damaged('is damaged');
  const stray = [...Object.keys(files), ...Object.keys(pending)].find(
    (path) => !staysInside(path) || path.startsWith(RESERVED_PREFIX),
  );
  if (stray !== undefined) throw damaged(`names ${JSON.stringify(stray)}, which is outside the site`);
  const hashes = [...Object.values(files).map((file) => isRecord(file) && file.sha256), ...Object.values(pending)];
  if (hashes.some((hash) => typeof hash !== 'string')) throw damaged('is damaged');
  return {
    tree,
    site: isRecord(site) ? { url: String(site.url), title: String(site.title) } : undefined,
    // The id is handed to git, which must not take it for an option.
    commit:
      isRecord(commit) && /^[\da-f]{40,64}$/.test(String(commit.id))
        ? { id: String(commit.id), time: Number(commit.time) }
        : undefined,
    files: new Map(Object.entries(files as Record<string, Deployed>)),
    pending: new Map(Object.entries(pending as Record<string, string>)),
  };
}

export function formatManifest({ tree, site, commit, files, pending }: Manifest): string {
  const sorted = (map: Map<string, unknown>): object =>
    Object.fromEntries([...map].sort(([a], [b]) => compareText(a, b)));
  return `${JSON.stringify({ version: VERSION, tree, site, commit, files: sorted(files), pending: sorted(pending) })}\n`;
}
