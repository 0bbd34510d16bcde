// How a text becomes terms. The build and the reader's browser both run this file, so that they agree.
const searchTerms = (() => {
  const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー`;
  const RUN = new RegExp(String.raw`([${UNSPACED}]+)|(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}])+`, 'gu');
  // The accents of Latin, Greek and Cyrillic, and the vowel marks of Hebrew and Arabic.
  const ACCENTS = /[\u0300-\u036f]|[\u05b0-\u05bd]|[\u064b-\u065f]/g;
  const LETTERS = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

  /** In lower case, and without accents. */
  function fold(text) {
    const plain = text.normalize('NFKD').toLowerCase().replace(ACCENTS, '').normalize();
    return plain.replace(/[ßæœøłđıς]/g, (letter) => LETTERS[letter]);
  }

  /** Chinese and Japanese have no spaces, so there each character is a term together with the next. */
  function termsOf(text) {
    return [...fold(text).matchAll(RUN)].flatMap(([word, unspaced]) =>
      unspaced ? [...word].map((character, at, all) => character + (all[at + 1] ?? '')) : word,
    );
  }

  return { fold, termsOf, wordsOf: (text) => fold(text).match(RUN) ?? [] };
})();
if (typeof module === 'object') module.exports = searchTerms;
