import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { widthOf } from '../../src/base/text/columns.ts';

test.each([
  'tea',
  'thé “x” →',
  'the\u0301',
  'お茶 ｶ Ａ',
  '한글',
  '\u1112\u1161\u11ab',
  '🍵',
  '👩‍👩‍👧',
  '👍🏽',
  '🇫🇷🇩🇪',
  '1️⃣ 1 #',
  '🛠️ ©',
  'שָׁלוֹם',
  'a\u200bb\u00ad',
])('%s is as wide as a terminal shows it', (text) => {
  expect(widthOf(text)).toBe(stringWidth(text));
});
