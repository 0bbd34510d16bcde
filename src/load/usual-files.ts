// What a site gets by having a file of the usual name, with no line in its configuration.

import type { Listing } from '../base/files/listing.ts';
import type { Problem } from '../base/problems.ts';
import { suggestion } from '../base/text/suggest.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { builtInTemplates } from '../site/listing.ts';
import type { Entry } from '../site/model.ts';

const ICONS = ['favicon.ico', 'favicon.png', 'favicon.svg', 'apple-touch-icon.png'];

export function withUsualFiles(settings: Settings, files: Listing): Settings {
  const { html } = settings;
  if (!html) return settings;
  const hasCustom = ['css', 'scss', 'sass', 'less'].some((extension) => files.has(`custom.${extension}`));
  const isLinked = html.styles.some((path) => path.replace(/^\//, '') === 'custom.css');
  const styles = hasCustom && !isLinked ? [...html.styles, 'custom.css'] : html.styles;
  const icons = html.icons.length > 0 ? html.icons : ICONS.filter((name) => files.has(name));
  return { ...settings, html: { ...html, styles, icons } };
}

/** The other built-in templates are lists and partials, which would not show an entry's text. */
const canShowEntry = (name: string): boolean =>
  ['post', 'page'].includes(name) || !builtInTemplates().some((path) => path.endsWith(`/${name}.eta`));

/** Front matter may name another generator's template, so an unknown one is passed over with a notice. */
export function useOwnTemplates(entries: Entry[], templates: Listing): Problem[] {
  const asking = entries.filter((entry) => entry.isDiscovered && !entry.template && entry.extra?.template);
  if (asking.length === 0) return [];
  const names = [...new Set([...templates.keys()].flatMap((path) => /^\w+\/(.*)\.eta$/.exec(path)?.[1] ?? []))].filter(
    canShowEntry,
  );
  return asking.flatMap((entry): Problem[] => {
    const name = String(entry.extra?.template).replace(/\.eta$/, '');
    if (names.includes(name)) entry.template = name;
    const message = `no tree has the template "${name}" for an entry, so the usual one is used`;
    return entry.template ? [] : [{ severity: 'notice', file: entry.source, message, fix: suggestion(name, names) }];
  });
}
