// The changes that a target's `after` and `notify` have not been told of. They are stored on the target, for any
// machine to read.

import { parseRecord } from '../base/text/json.ts';
import { FEED_FILE } from '../protocols/common/protocol.ts';
import { deletedBy, type Plan } from './plan.ts';
import type { Remote } from './remote.ts';
import { RESERVED_PREFIX, StoreError } from './store/store.ts';

const NEWS_FILE = `${RESERVED_PREFIX}news.json`;
const VERSION = 1;

export interface News {
  /** Sent or deleted. */
  paths: string[];
  hasFeedChanged: boolean;
}

export async function readNews(remote: Remote): Promise<News | undefined> {
  const text = await remote.read(NEWS_FILE);
  if (text === undefined) return undefined;
  const { version, paths, hasFeedChanged } = parseRecord(text);
  if (Number(version) > VERSION) {
    const message = `a newer Triptych wrote ${NEWS_FILE} (format ${version})`;
    throw new StoreError('permanent', message, 'Upgrade Triptych. Nothing was changed.');
  }
  if (version === VERSION && Array.isArray(paths))
    return { paths: paths.map(String), hasFeedChanged: hasFeedChanged === true };
  throw new StoreError('permanent', `${NEWS_FILE} is damaged`, 'Remove it from the target, and deploy with --force.');
}

/** Adds a plan's changes before they are made, so that no interruption can lose them. */
export async function addNews(plan: Plan, remote: Remote): Promise<News | undefined> {
  const earlier = await readNews(remote);
  const uploads = plan.steps.flat();
  const changed = [...uploads.map(({ path }) => path), ...deletedBy(plan)];
  if (changed.length === 0) return earlier;
  const feed = uploads.find(({ path }) => path === FEED_FILE);
  const news: News = {
    paths: [...new Set([...(earlier?.paths ?? []), ...changed])].sort(),
    hasFeedChanged:
      earlier?.hasFeedChanged || (feed !== undefined && !['forced', 'headers', 'mode'].includes(feed.reason)),
  };
  await remote.write(NEWS_FILE, `${JSON.stringify({ version: VERSION, ...news })}\n`);
  return news;
}

/** Removes the news file, unless another deploy has added to it meanwhile. */
export async function forgetNews(told: News, remote: Remote): Promise<void> {
  if (JSON.stringify(await readNews(remote)) === JSON.stringify(told))
    await remote.call((store) => store.remove([NEWS_FILE]));
}
