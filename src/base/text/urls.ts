import { domainToASCII } from 'node:url';
import { pattern } from './patterns.ts';

const NEEDS_ENCODING = /%(?![\da-fA-F]{2})|[^\w!#$%&'()*+,\-./:;=?@~]+/g;
const BEFORE_HOST = /^(?:[a-z]+:)?\/\/(?:[^/?#@]*@)?|^mailto:[^@?]*@/;
// A host with letters beyond ASCII, as in https://thé.example/.
const INTERNATIONAL_HOST = pattern('i')`(?<=${BEFORE_HOST})[^/?#:@]*[^\0-~][^/?#:@]*(?=[/?#:]|$)`;
const IPV6_ORIGIN = /^[a-z]+:\/\/\[[\da-f:.]+\]/i;

/** Percent-encodes what a URL cannot hold, and leaves its existing escapes alone. */
export function encodeUrl(url: string): string {
  if (url.search(NEEDS_ENCODING) === -1) return url;
  const origin = IPV6_ORIGIN.exec(url)?.[0] ?? '';
  // A host cannot be percent-encoded, so it gets its Punycode form.
  const withHost =
    url.slice(0, 300).replace(INTERNATIONAL_HOST, (host) => domainToASCII(host) || host) + url.slice(300);
  return origin + withHost.slice(origin.length).toWellFormed().replace(NEEDS_ENCODING, encodeURIComponent);
}

/** Turns a file's path into a URL's path. */
export function encodePath(path: string): string {
  return /[^\w./~-]/.test(path) ? path.toWellFormed().split('/').map(encodeURIComponent).join('/') : path;
}

/** Decodes every valid escape. A stray % stays as typed. */
export function decodePath(path: string): string {
  return path.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

export function schemeOf(url: string): string | undefined {
  return /^([a-z][a-z\d+.-]*):/i.exec(url)?.[1]?.toLowerCase();
}

/** Whether an address has neither a scheme nor a host. */
export function isLocal(url: string): boolean {
  return !schemeOf(url) && !url.startsWith('//');
}

/** Splits off the query and the fragment, each with its opening mark. */
export function splitUrl(url: string): { path: string; query: string; fragment: string } {
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)([^#]*)(.*)$/s.exec(url) ?? [];
  return { path, query, fragment };
}

/** The relative URL that leads from one file of a tree to another. */
export function relativeUrl(from: string, to: string): string {
  let shared = 0;
  for (let slash = from.indexOf('/'); slash !== -1; slash = from.indexOf('/', shared)) {
    if (!to.startsWith(from.slice(0, slash + 1))) break;
    shared = slash + 1;
  }
  let climb = '';
  for (let slash = from.indexOf('/', shared); slash !== -1; slash = from.indexOf('/', slash + 1)) climb += '../';
  return climb + encodePath(to.slice(shared)) || './';
}

/** `tea/index.gmi` is addressed as `tea/`. */
export function withoutIndex(path: string, indexFile: string): string {
  return path.endsWith(indexFile) && (path.at(-indexFile.length - 1) ?? '/') === '/'
    ? path.slice(0, -indexFile.length)
    : path;
}

/** Whether a path names something below the folder that it is joined to. */
export function staysInside(path: string): boolean {
  return path !== '' && !/(?:^|\/)\.{0,2}(?:\/|$)|[\0\\]/.test(path);
}

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]+$/, '');
}

export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot + 1).toLowerCase() : '';
}

/** `a` and `a/b`, for `a/b/c`. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let slash = path.indexOf('/'); slash !== -1; slash = path.indexOf('/', slash + 1))
    folders.push(path.slice(0, slash));
  return folders;
}

/** What follows `base` in an address, decoded. Undefined if the address is not at or below it. */
export function pathBelow(base: string, url: string): string | undefined {
  const plain = (address: string): string => decodePath(address.replace(/^(gemini:\/\/[^/]*):1965(?=\/|$)/, '$1'));
  const [start, whole] = [plain(base), plain(splitUrl(url).path)];
  return `${whole}/`.startsWith(start) ? whole.slice(start.length).normalize() : undefined;
}

/** Whether a file, or a folder above it, has a name that starts with a full stop. */
export const isHidden = (path: string): boolean => path.startsWith('.') || path.includes('/.');
