import { mediaKindOf } from '../../base/text/media-types.ts';
import { decodePath, encodePath, extensionOf, schemeOf } from '../../base/text/urls.ts';

/** Where a menu's line leads. */
export interface Item {
  type: string;
  selector: string;
  host: string;
  port: string;
}

// Only types that every client knows: lynx shows `p` and `d` as unknown.
const EXTENSIONS: Record<string, string> = {
  0: 'txt text md markdown gmi org rst xml atom json csv tsv log css js ts c h py sh pl lisp el go rs toml yaml yml ini conf diff patch asc pub tex',
  1: 'gph',
  g: 'gif',
  h: 'html htm xhtml',
};
const MEDIA_TYPES = { image: 'I', sound: 's', video: ';', other: '9' };
const TYPES = new Map(Object.entries(EXTENSIONS).flatMap(([type, all]) => all.split(' ').map((one) => [one, type])));

export function itemTypeOf(path: string): string {
  if (path === '' || path.endsWith('/')) return '1';
  return TYPES.get(extensionOf(path)) ?? MEDIA_TYPES[mediaKindOf(path) ?? 'other'];
}

/** Reads a `gopher://` address. Menus hold selectors as they are sent, not percent-encoded. */
export function gopherItem(url: string): Item | undefined {
  const [, host, port, path = ''] = /^gopher:\/\/(\[[^\]]+\]|[^/:?#]+)(?::(\d*))?\/?([^#]*)/i.exec(url) ?? [];
  if (!host) return undefined;
  const [typeAndSelector = ''] = decodePath(path).split('\t');
  return {
    type: typeAndSelector[0] ?? '1',
    selector: typeAndSelector.slice(1),
    host: host.replace(/^\[|\]$/g, ''),
    port: port || '70',
  };
}

function gopherUrl({ type, selector, host, port }: Item): string {
  return `gopher://${host.includes(':') ? `[${host}]` : host}${port === '70' ? '' : `:${port}`}/${type}${encodePath(selector)}`;
}

export function itemUrl(item: Item): string {
  return /^\/?URL:(.*)/.exec(item.selector)?.[1] ?? gopherUrl(item);
}

/** The item for any address. One without a scheme is a path in the hole at `home`. */
export function itemFor(url: string, home: Item): Item {
  const scheme = schemeOf(url);
  if (!scheme) return { ...home, type: itemTypeOf(url), selector: home.selector + decodePath(url.replace(/^\//, '')) };
  if (scheme === 'telnet' && URL.canParse(url)) {
    const { hostname, port, username } = new URL(url);
    return { type: '8', selector: username, host: hostname, port: port || '23' };
  }
  return gopherItem(url) ?? { ...home, type: 'h', selector: `URL:${url}` };
}
