// The corners of disputed.ts that show in the text itself.

import { matchesAt } from '../text/search.ts';

/** Each pattern is tried wherever its clue stands. */
const PATTERNS: [clue: string, pattern: RegExp][] = [
  ['\0', /\0/y],
  ['@', /(?<=\\[\w.+-]{1,64})@/y],
  // A task's box with nothing after it on its line, at the start of a line, or in a table's heading.
  ['[', /\[[ xX\t\n]\](?:[ \t]*(?:\n|$)|(?<=\n[ \t>]{0,20}...)\s|.*\n[ \t>]*[|:-][ \t|:-]*(?:\n|$))/y],
  // A box that is broken over two lines.
  ['[\n', /\[\n[ \t>]*\]/y],
  // A footnote with an odd label, among open brackets, or with a line that may or may not belong to it.
  [
    '[^',
    /(?<=^[ \t>]*)\[\^(?:[^\]\s[\\]*[ \t[\\][^\]\n]{0,99}\]:|[^\]\s]+\]:(?:[ \t]*(?:>|\n.|\d{1,9}[.)]\s)|(?:.+\n){1,9}[ \t>]*[<|]))/my,
  ],
  [
    '[^',
    /\[\^[^\]\s]{1,99}\](?:\[(?!\^)|www\.|http)|(?<=!)\[\^[^\]\s]{1,99}\]\[|\[\^(?<=\[(?:[^[\]]|\[[^[\]]{0,99}\]){0,99}\[\^)/iy,
  ],
  // Two kinds of emphasis mark that touch, next to a word, unless the first plainly ends a bold word.
  ['_', /_(?:(?<=[^\s!-/:-@[-`{-~][*~]{1,9}_)(?<!\s\*\*[a-zA-Z]{1,99}\*\*_)|[*~]{1,9}[^\s!-/:-@[-`{-~])/y],
  ['~', /~(?:(?<=[^\s!-/:-@[-`{-~]\*{1,9}~)|\*{1,9}[^\s!-/:-@[-`{-~])/y],
  // An emphasis mark between an escaped one and a word.
  ['\\', /\\[*_~][*_~]{1,9}[^\s!-/:-@[-`{-~]/y],
  // A bare address with no name, or against a table's bar or a quote's mark.
  ['://.', /:\/\/\./y],
  ['www.', /www\.(?:(?![a-z\d])|(?<=(?:\n[ \t>]{0,20}>|\|)www\.))/iy],
  ['|', /\|(?<=(?:^|\n)[^|\n]{0,200}(?:https?:\/\/|www\.)[^\s|]{0,200}\|)/y],
  // A definition whose address could be a heading's underline or a table's ruling.
  [']:\n', /\]:\n[ \t>]*(?!- [^\s"'(=|:-])[=|:-]/y],
  [']: \n', /\]: \n[ \t>]*[=|:-]/y],
  ['|', /\|(?<=(?:^|\s|>)\[[^\]]{1,200}\]:.{0,200}\n[ \t>:-]{0,99}\|)/y],
  // A line that could head a table, over a list item that could be its ruling.
  ['|', /\|(?<=\S[ \t]{0,9}\n[ \t>]{0,99}-[ \t]{1,9}\|)/y],
  // A tag straight under a definition, and then an empty list item.
  ['<', /<(?<=\]:.{0,200}\n<).{0,200}\n+(?:\d{1,9}[.)]|[-*+])[ \t]*(?:\n|$)/y],
  // A tab among the spaces after a list's marker, or on an empty last line.
  ['\t', /\t(?:(?<=[-*+.)][ \t]{1,4}\t)|(?<=\n {1,20}\t)\n?$)/y],
];

export function holdsDisputedText(text: string): boolean {
  return PATTERNS.some(([clue, pattern]) => matchesAt(text, clue, pattern));
}
