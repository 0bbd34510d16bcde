import { isUtf8 } from 'node:buffer';
import { fail } from '../problems.ts';
import { lineAt, withLineFeeds } from './clean.ts';

/** The one place where a user's bytes become text: no byte-order mark, and LF line ends. */
export function decodeText(bytes: Buffer, file: string): string {
  if (!isUtf8(bytes)) {
    const text = bytes.toString();
    fail('this file is not UTF-8', { file, line: lineAt(text, text.indexOf('\ufffd')), fix: 'Save it as UTF-8.' });
  }
  const text = bytes.toString();
  return withLineFeeds(text.startsWith('\ufeff') ? text.slice(1) : text);
}
