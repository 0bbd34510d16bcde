import type { Settings } from './config/settings-schema.ts';

/** `fr-CA` is in `fr`. */
export const isInLanguage = (entry: { language: string }, language: string): boolean =>
  `${entry.language}-`.startsWith(`${language}-`);

/** The folder of a key of `languages`, with a final slash. */
export const folderOfLanguage = ({ languages }: Settings, key: string): string =>
  (languages[key]?.path ?? key.toLowerCase()).replace(/\/?$/, '/');

/** Where the readers of a language have their home page. It is empty for the site's own, and for any without one. */
export function homeFolderOf(settings: Settings, language: string): string {
  const keys = Object.keys(settings.languages).filter((key) => isInLanguage({ language }, key));
  const closest = keys.sort((a, b) => b.length - a.length)[0];
  return closest && !isInLanguage(settings, closest) ? folderOfLanguage(settings, closest) : '';
}
