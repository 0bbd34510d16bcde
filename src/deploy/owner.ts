import { FEED_FILE } from '../protocols/common/protocol.ts';
import type { Manifest, SiteName } from './manifest.ts';
import type { Remote } from './remote.ts';
import { MANIFEST_FILE, StoreError } from './store/store.ts';

/** A manifest of release 1.0 names no site, but the feed that it lists does. */
async function nameInFeed({ files }: Manifest, remote: Remote): Promise<SiteName | undefined> {
  const xml = files.has(FEED_FILE) ? await remote.read(FEED_FILE) : undefined;
  const feed = xml ? (await import('htmlparser2')).parseFeed(xml) : undefined;
  return feed?.id && feed.title ? { url: feed.id, title: feed.title } : undefined;
}

/** The site that a target holds, if that is not `ours`. A site that moves keeps its title and some of its posts. */
export async function otherOwner(
  manifest: Manifest,
  ours: SiteName,
  hasOtherPosts: boolean,
  remote: Remote,
): Promise<SiteName | undefined> {
  const owner = manifest.site ?? (await nameInFeed(manifest, remote));
  return owner && owner.url !== ours.url && (owner.title !== ours.title || hasOtherPosts) ? owner : undefined;
}

export function otherSiteError({ title, url }: SiteName): StoreError {
  return new StoreError(
    'permanent',
    `this target holds another site, "${title}" at ${url}, so nothing was changed`,
    "Correct the target's `to`. To replace that site, or if it is this one under a new name and address, add --force.",
  );
}

export function otherTreeError(held: string, ours: string): StoreError {
  return new StoreError(
    'permanent',
    `this target holds the ${held} tree, not ${ours}`,
    `Give each tree its own folder, or remove ${MANIFEST_FILE} there.`,
  );
}
