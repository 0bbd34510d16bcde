// Reads HTML as forgivingly as a browser does, with patterns. htmlparser2, which looks at each character in turn,
// took an eighth of a cold build. test/html-parser.test.ts holds this to the same trees.

export interface Listener {
  /** `attributes` is the rest of the tag, as written. */
  open(name: string, attributes: string): void;
  close(): void;
  /** Entities are left as written. In raw text they are not entities. */
  text(text: string, isRaw: boolean): void;
  /** The comment or start tag that took all the rest of the input. */
  swallowed?(opening: string): void;
}

const SPACE = ' \\t\\n\\f\\r';
const NAME = `[^${SPACE}/>][^${SPACE}/>=]*`;
const VALUE = `"[^"]*"?|'[^']*'?|[^${SPACE}>]*`;
const ATTRIBUTE = new RegExp(`(${NAME})(?:[${SPACE}]*=[${SPACE}]*(${VALUE}))?`, 'g');
const TAG = `(/?)([a-z][^${SPACE}/>]*)((?:[${SPACE}/]*${NAME}(?:[${SPACE}]*=[${SPACE}]*(?:${VALUE}))?)*)([${SPACE}/]*>?)`;
// Comments, declarations and broken end tags are matched only to be passed over.
const MARKUP = new RegExp(`<(?:${TAG}|!--(?:-?>|[^]*?(?:--!?>|$))|[!?/][^>]*>?)`, 'gi');

export const names = (list: string): Set<string> => new Set(list.split(' '));

const VOID = names('area base basefont br col embed frame hr img input keygen link meta param source track wbr');
const TEXT_ONLY = names('iframe noembed noframes plaintext script style textarea title xmp');
const HEADINGS = 'h1 h2 h3 h4 h5 h6';
const CONTROLS = 'select input output button datalist textarea';

/** For each element whose end tag may be left out, the start tags that end it. */
const ENDED_BY = new Map(
  Object.entries({
    p: `${HEADINGS} p address article aside blockquote details div dl fieldset figcaption figure footer form header hr main nav ol pre section table ul`,
    [HEADINGS]: HEADINGS,
    a: 'a',
    li: 'li',
    'dd dt': 'dd dt',
    'rp rt': 'rp rt',
    head: 'body',
    thead: 'tbody tfoot td',
    tbody: 'tbody tfoot',
    tr: 'tr',
    'td th': 'tr td th',
    option: `${CONTROLS} option optgroup`,
    optgroup: `${CONTROLS} optgroup`,
    'select button datalist': CONTROLS,
  }).flatMap(([elements, enders]) => elements.split(' ').map((element) => [element, names(enders)])),
);

export function readHtml(html: string, listener: Listener): void {
  const open: string[] = [];
  const closeFrom = (depth: number): void => {
    for (; open.length > depth; open.pop()) listener.close();
  };
  const start = (name: string, attributes: string, isEmpty: boolean): void => {
    while (ENDED_BY.get(open.at(-1) ?? '')?.has(name)) closeFrom(open.length - 1);
    listener.open(name, attributes);
    if (isEmpty) listener.close();
    else open.push(name);
  };
  const isInDrawing = (): boolean => open.includes('svg') || open.includes('math');

  for (let at = 0; at < html.length; ) {
    MARKUP.lastIndex = at;
    const match = MARKUP.exec(html);
    const textEnd = match ? match.index : html.length;
    if (textEnd > at) listener.text(html.slice(at, textEnd), false);
    if (!match) break;
    at = textEnd + match[0].length;
    const ending = match[4];
    if (at === html.length && /^<!--(?!.*--!?>$|-?>$)/s.test(match[0])) listener.swallowed?.(match[0]);
    if (!ending?.endsWith('>')) continue;
    const name = (match[2] as string).toLowerCase();
    if (match[1]) {
      const depth = open.lastIndexOf(name);
      if (depth !== -1) closeFrom(depth);
      else if (name === 'p' || name === 'br') start(name, '', true);
      continue;
    }
    const closesItself = ending.endsWith('/>') && (name === 'svg' || name === 'math' || isInDrawing());
    start(name, match[3] as string, closesItself || VOID.has(name));
    if (!TEXT_ONLY.has(name) || isInDrawing()) continue;
    const rest = html.slice(at);
    const length = name === 'plaintext' ? -1 : rest.search(new RegExp(`</${name}[${SPACE}/>]`, 'i'));
    if (length === -1) listener.swallowed?.(match[0]);
    const text = length === -1 ? rest : rest.slice(0, length);
    if (text) listener.text(text, name !== 'title' && name !== 'textarea');
    at += text.length;
  }
  if (open.includes('template')) listener.swallowed?.('<template');
  closeFrom(0);
}

/** Matches at the start of whatever `neverClosed` could give. */
export const SWALLOWER: RegExp = new RegExp(`<(?:!--|template|${[...TEXT_ONLY].join('|')})`, 'iy');

export function neverClosed(html: string): string | undefined {
  let found: string | undefined;
  const ignore = (): void => {};
  const swallowed = (opening: string): void => {
    found ??= opening;
  };
  readHtml(html, { open: ignore, close: ignore, text: ignore, swallowed });
  return found;
}

/** With their entities left as written. The first of a name wins. */
export function readAttributes(attributes: string): Map<string, string> {
  const found = new Map<string, string>();
  ATTRIBUTE.lastIndex = 0;
  for (let match = ATTRIBUTE.exec(attributes); match; match = ATTRIBUTE.exec(attributes)) {
    const name = (match[1] as string).toLowerCase();
    const value = match[2] ?? '';
    if (!found.has(name)) found.set(name, value[0] === '"' || value[0] === "'" ? value.slice(1, -1) : value);
  }
  return found;
}
