// Where satteri and micromark read real prose differently. A text that has one of these goes to micromark.
// They also differ on some random strings of punctuation: docs/limits.md says so.

export const DISPUTED: { name: string; example: string; pattern: RegExp }[] = [
  { name: 'a NUL character', example: 'a\0b', pattern: /\0/ },
  { name: 'a task with no words on its line', example: '- [x]\n- [ ] \n  a', pattern: /\[[ xX]\][ \t]*$/m },
  {
    name: 'a task that heads a table',
    example: '- [x] a | b\n  -|-',
    pattern: /\[[ xX]\] .{0,999}\n[ \t>]*[|:-][ \t|:-]*$/m,
  },
  {
    name: 'a footnote with a space in its label',
    example: '[^a]\n\n[^a]: b\n[^c d]: e',
    pattern: /\[\^[^\] \n]{0,99} [^\]\n]{0,99}\]:/,
  },
  {
    name: 'an e-mail address after a slash',
    example: 'tea/me@example.org',
    pattern: /@(?<=(?:^|\s)\w{0,30}\/[\w.+-]{1,64}@)[\w-]+\.\w/,
  },
  {
    name: 'a bare address against the bar of a table',
    example: 'a|https://example.org|\n-|-',
    pattern: /\|(?<=(?::\/\/|www\.)[^\s|]{1,200}\|)/,
  },
  {
    name: 'a number straight under indented code',
    example: 'Run:\n\n    code\n2. Next',
    pattern: /\n[2-9][.)] (?<=\n\n {4}.{0,200}\n...)/,
  },
];

export function isDisputed(text: string): boolean {
  return DISPUTED.some(({ pattern }) => pattern.test(text));
}
