import type { Element } from './elements.ts';

const ROMAN_DIGITS = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const LARGEST_ROMAN = 3999;

function roman(number: number): string {
  const digit = ROMAN_DIGITS.find(([, worth]) => worth <= number);
  return digit ? digit[0] + roman(number - digit[1]) : '';
}

/** 1 is `a`, and 27 is `aa`. */
export function lettered(number: number): string {
  return number > 0 ? lettered(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26)) : '';
}

function numeral(number: number, type = '1'): string {
  const kind = type.toLowerCase();
  const spelled = kind === 'a' ? lettered(number) : kind === 'i' && number <= LARGEST_ROMAN ? roman(number) : '';
  return (type === kind ? spelled : spelled.toUpperCase()) || String(number);
}

function integerOf(element: Element | undefined, name: string): number | undefined {
  const value = Number.parseInt(element?.attributes[name] ?? '', 10);
  return Number.isSafeInteger(value) ? value : undefined;
}

/** What a browser puts before each item of an `<ol>`. */
export function numeralsOf(list: Element, items: (Element | undefined)[]): string[] {
  const step = list.attributes.reversed === undefined ? 1 : -1;
  const { type } = list.attributes;
  let next = integerOf(list, 'start') ?? (step === 1 ? 1 : items.length);
  return items.map((item) => {
    const number = integerOf(item, 'value') ?? next;
    next = number + step;
    return numeral(number, type);
  });
}
