import { isAscii, isUtf8 } from 'node:buffer';
import { requirePackage } from '../package.ts';
import { fail } from '../problems.ts';
import { withLineFeeds } from './clean.ts';
import { lineAt } from './offsets.ts';

// Node 20's own TextDecoder reads Windows-1252 as Latin-1, which loses quotes and dashes.
const iconv = (): typeof import('iconv-lite') => requirePackage('iconv-lite');

export function isKnownEncoding(name: string): boolean {
  return iconv().encodingExists(name);
}

function unicodeFormOf(bytes: Buffer): string | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000' || mark === '0000feff') return 'utf-32';
  if (mark.startsWith('fffe') || mark.startsWith('feff')) return 'utf-16';
  if (!bytes.includes(0) || bytes.length % 2) return undefined;
  // UTF-16 with no byte-order mark still has a zero byte in each ASCII character, at all the even or all the odd
  // offsets.
  const zeros = [0, 1].map(
    (side) => bytes.subarray(0, 4096).filter((byte, at) => byte === 0 && at % 2 === side).length,
  );
  const [even = 0, odd = 0] = zeros;
  if (
    Math.max(even, odd) < Math.max(2, Math.min(bytes.length, 4096) / 40) ||
    Math.min(even, odd) * 4 > Math.max(even, odd)
  )
    return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

// What other code pages, and broken UTF-8, look like when they are read as Windows-1252.
const FOREIGN_SIGNS = [
  /[\ufffd\0ðþýšžÐÞÝŠŽ¤¦¨¯¸ƒˆ˜‡]/, // characters that Western texts hardly use
  /[À-ÿ]{4}|(?<![a-zÀ-ÿ])[À-ÿ]{3}|\p{Ll}[À-ÞŒŸ]/u, // Cyrillic or Greek: Ïðèâåò
  /[a-zÀ-ÿ][‚„†‰‹›¡-¬®-³µ¶¹-¿×÷][a-zÀ-ÿ]/, // a symbol inside a word, as in Polish: ma³y
  /[Â-ß][\x80-\xbf€‚„…†‰‹Œ•˜™›œŸ](?<![ßÉ].)|â€/, // UTF-8: cafÃ©
];

function isSurelyWestern(text: string): boolean {
  const isCzech = /[áí]/.test(text) && /[øìù]/.test(text);
  const isHungarian = /á/.test(text) && /[õû]/.test(text) && !/[ãç]/.test(text);
  return !isCzech && !isHungarian && !FOREIGN_SIGNS.some((sign) => sign.test(text));
}

/** What a page's own `<meta>` says. As in a browser, Latin-1 means Windows-1252. */
function declaredEncoding(bytes: Buffer, file: string): string | undefined {
  const start = /\.html?$/i.test(file) ? bytes.toString('latin1', 0, 4096) : '';
  const name = /<meta\s[^<>]*charset\s*=\s*["']?([\w-]+)/i.exec(start)?.[1];
  if (!name || /^utf/i.test(name) || !isKnownEncoding(name)) return undefined;
  return /^(?:iso-8859-1|latin-?1|(?:us-)?ascii)$/i.test(name) ? 'windows-1252' : name;
}

function decodeLegacy(bytes: Buffer, file: string, encoding: string | undefined): string {
  const text = iconv().decode(bytes, encoding ?? 'windows-1252');
  if (encoding ? !text.includes('\ufffd') : isSurelyWestern(text)) return text;
  const asUtf8 = bytes.toString();
  return fail(
    encoding
      ? `this file is neither UTF-8 nor ${encoding}`
      : 'this file is not UTF-8, and its encoding cannot be told safely',
    {
      file,
      line: lineAt(asUtf8, asUtf8.indexOf('\ufffd')),
      fix: "Save it as UTF-8 (iconv -f ENCODING -t UTF-8), or name its encoding in data/articles.ts, as in encoding: 'koi8-r'.",
    },
  );
}

/**
 * The one place where a user's bytes become text, with no byte-order mark and with LF line ends.
 * `encoding` is for files that are not Unicode.
 */
export function decodeText(bytes: Buffer, file: string, encoding?: string): string {
  if (isAscii(bytes) && !bytes.includes(0)) return withLineFeeds(bytes.toString('latin1'));
  const form = unicodeFormOf(bytes);
  const text = form
    ? iconv().decode(bytes, form)
    : isUtf8(bytes)
      ? bytes.toString()
      : decodeLegacy(bytes, file, declaredEncoding(bytes, file) ?? encoding);
  if (form && (bytes.length % 2 || !text.isWellFormed()))
    fail('this UTF-16 file is damaged', { file, fix: 'Save it again, as UTF-8.' });
  return withLineFeeds(text.startsWith('\ufeff') ? text.replace(/^\ufeff+/, '') : text);
}

/** For a file that is read in pieces. It is taken to be UTF-8 unless `encoding` is named, and throws if it is not. */
export function piecewiseDecoder(encoding: string | undefined): (bytes: Buffer) => string {
  const [legacy, utf8] = [encoding && iconv().getDecoder(encoding), new TextDecoder('utf-8', { fatal: true })];
  return (bytes) => (legacy ? legacy.write(bytes) : utf8.decode(bytes, { stream: true }));
}
