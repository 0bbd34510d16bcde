import type { DerivedFile, Plugin } from '../config/plugin-types.ts';
import type { Site } from '../model.ts';
import { callNow } from './call.ts';
import { siteInfo } from './info.ts';

export function isConsumed(site: Site, name: string): boolean {
  return site.plugins.some(
    (plugin) => plugin.consumes && callNow(plugin, `static/${name}`, () => plugin.consumes?.(name, siteInfo(site))),
  );
}

/** How to make a file of data/ or static/ that does not exist, if a plugin can and its original does. */
export function derivationOf({ plugins, files }: Site, file: string): (DerivedFile & { plugin: Plugin }) | undefined {
  const exists = (path: string): boolean =>
    (path.startsWith('data/') ? files.data : files.static).has(path.slice(path.indexOf('/') + 1));
  for (const plugin of exists(file) ? [] : plugins) {
    const derived = plugin.derive && callNow(plugin, file, () => plugin.derive?.(file));
    if (derived && exists(derived.from)) return { ...derived, plugin };
  }
  return undefined;
}
