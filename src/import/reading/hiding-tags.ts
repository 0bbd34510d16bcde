// A theme's code is never run, so only a tag's words can tell that it kept something from readers.
import { wordSet } from '../../base/text/patterns.ts';
import type { TemplateTag } from './tags.ts';

const HIDING_WORDS = wordSet(`
  hide hidden invisible private secret confidential internal todo draft drafts unpublished wip redact redacted censor
  censored member members membership subscriber subscribers paywall premium paid patron patrons password encrypt
  encrypted protected restrict restricted logged loggedin admin embargo
`);
/** These suggest it only in a condition, or in the name of a tag that encloses something. */
const LIMITING_WORDS = wordSet(`
  comment dev development local localhost env environment production prod server runmode preview debug ignore omit
  exclude skip only self published publish public show visible auth user login
`);
/** A condition with one of these may never have held, or not yet. */
const UNSURE_VALUES = wordSet('false true nil null none 0 1 2 now time');
const CONDITIONS = wordSet('if unless elsif elif case when');

/** `devOnly`, `dev-only` and `site.dev_only` each give `dev` and `only`. */
const wordsIn = (text: string): string[] =>
  text
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z\d]+/);

const hasAny = (text: string, ...sets: Set<string>[]): boolean =>
  wordsIn(text).some((word) => sets.some((set) => set.has(word)));

/** Whether it is certain that no reader saw what this tag encloses. */
export const isComment = ({ name, inner, typed, closer }: TemplateTag): boolean =>
  typed.startsWith('{#') || inner.startsWith('#') || (!!closer && (name === 'comment' || /^if\s+false$/.test(inner)));

export function mayHide({ name, inner, named, plain, closer }: TemplateTag): boolean {
  if (CONDITIONS.has(name)) return hasAny(inner, HIDING_WORDS, LIMITING_WORDS, UNSURE_VALUES);
  const included = name === 'include' ? (plain[0] ?? '') : '';
  if (hasAny(`${name} ${included}`, HIDING_WORDS)) return true;
  if (!closer) return false;
  // As in hidden=true and visibility="private". A value with spaces is a title, and no switch.
  const switches = [...named].flatMap(([key, value]) => (value === 'false' ? [] : [key, value]));
  const values = [...switches, ...plain].filter((value) => /^[\w-]+$/.test(value));
  return hasAny(name, LIMITING_WORDS) || hasAny(values.join(' '), HIDING_WORDS);
}
