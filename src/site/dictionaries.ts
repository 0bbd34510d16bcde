import { existsSync, readFileSync } from 'node:fs';
import { remembered } from '../base/once.ts';
import { PACKAGE_ROOT } from '../base/package.ts';
import type { Settings } from './config/settings-schema.ts';
import type { Dictionary } from './config/words.ts';
import { ENGLISH } from './config/words.ts';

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
  return (language) => remembered(made, language, () => make(language));
}

const languageNames = new Map<string, string>();

/** A language's name for itself. */
export function languageName(language: string): string {
  return remembered(languageNames, language, () => {
    const name = new Intl.DisplayNames([language, 'en'], { type: 'language' }).of(language) ?? language;
    return name.charAt(0).toUpperCase() + name.slice(1);
  });
}

const RIGHT_TO_LEFT =
  /^(?!.*-(?:Latn|Cyrl|Deva))(?:ar[a-z]?|ckb|dv|fa|he|ks|nqo|ps|sd|syr|ug|ur|yi)(?:-|$)(?<!arn)|-(?:Adlm|Arab|Hebr|Nkoo|Rohg|Syrc|Thaa)(?:-|$)/;

/** Intl knows this too, but takes longer to start than a small rebuild takes in all. */
export function directionOf(language: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.test(language) ? 'rtl' : 'ltr';
}
