import { join } from 'node:path';
import { CACHE_FOLDER } from '../base/files/cache.ts';
import { digest } from '../base/text/digest.ts';
import type { Target } from '../site/config/deploy-schema.ts';
import type { Site } from '../site/model.ts';
import { siteElsewhere } from './load-site.ts';

/** For a target with an address of its own: the site as it is built for that address, in a folder of the cache. */
export function mirrorOf(site: Site, { tree, url }: Target): Site | undefined {
  const own = tree === 'html' ? site.settings.html && site.settings.url : site.settings[tree]?.url;
  if (!url || !own || url === own) return undefined;
  const output = join(site.root, CACHE_FOLDER, `mirror-${digest(url)}`);
  return siteElsewhere(site, { urls: { [tree]: url }, output, keepsFeedIds: true });
}
