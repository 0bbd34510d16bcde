import { existsSync, readFileSync } from 'node:fs';
import { memoize } from '../base/memoize.ts';
import { PACKAGE_ROOT } from '../base/package.ts';
import { oneOf, pattern } from '../base/text/patterns.ts';
import type { Settings } from './config/settings-schema.ts';
import { type Dictionary, ENGLISH } from './config/words.ts';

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

/** The user's own words come first, then ours for that language, then English. */
export function dictionaries({
  language: main,
  languages,
  words: mainWords,
}: Settings): (language: string) => Dictionary {
  const made = new Map<string, Dictionary>();
  function make(language: string): Dictionary {
    const [base = ''] = language.split('-');
    const file = `${PACKAGE_ROOT}assets/words/${base}.json`;
    const builtIn = base !== 'en' && existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Dictionary) : {};
    return Object.freeze({
      ...ENGLISH,
      ...builtIn,
      ...(language === main ? mainWords : {}),
      ...(languages[language] ?? languages[base])?.words,
    });
  }
  return (language) => memoize(made, language, () => make(language));
}

const languageNames = new Map<string, string>();

/** A language's name for itself. */
export function languageName(language: string): string {
  return memoize(languageNames, language, () => {
    const name = new Intl.DisplayNames([language, 'en'], { type: 'language' }).of(language) ?? language;
    return name.charAt(0).toUpperCase() + name.slice(1);
  });
}

const RIGHT_TO_LEFT_LANGUAGE = pattern()`^(?!arn)(?:ar[a-z]?|${oneOf('ckb dv fa he ks nqo ps sd syr ug ur yi')})(?:-|$)`;
const RIGHT_TO_LEFT_SCRIPT = /-(?:Adlm|Arab|Hebr|Nkoo|Rohg|Syrc|Thaa)(?:-|$)/;
const LEFT_TO_RIGHT_SCRIPT = /-(?:Latn|Cyrl|Deva)/;

/** Intl knows this too, but takes longer to start than a small rebuild takes in all. */
export function directionOf(language: string): 'ltr' | 'rtl' {
  if (RIGHT_TO_LEFT_SCRIPT.test(language)) return 'rtl';
  return RIGHT_TO_LEFT_LANGUAGE.test(language) && !LEFT_TO_RIGHT_SCRIPT.test(language) ? 'rtl' : 'ltr';
}
