// Turns HTML elements into the mdast nodes that say the same, for readers who get no HTML.
import type { BlockContent, Heading, ListItem, PhrasingContent, TableRow } from 'mdast';
import { attributeOf, type Element, type Mixed } from './html-elements.ts';

const names = (list: string): Set<string> => new Set(list.split(' '));

const UNSEEN = names('script style template head title meta link datalist');
const BLOCK_ELEMENTS = names(
  'address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure footer ' +
    'form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol option p pre section summary table ' +
    'tbody td tfoot th thead tr ul',
);
const BLOCK_NODES = names('paragraph heading thematicBreak blockquote list listItem code table tableRow tableCell');
const EMBEDS = new Map([
  ['iframe', 'Embedded page'],
  ['video', 'Video'],
  ['audio', 'Audio'],
  ['source', 'Media'],
  ['embed', 'Embedded file'],
  ['object', 'Embedded file'],
]);

const text = (value: string): PhrasingContent => ({ type: 'text', value });
const isElement = (node: Mixed, ...wanted: string[]): node is Element =>
  node.type === 'element' && wanted.includes(node.name);

function isBlock(node: Mixed): boolean {
  if (node.type !== 'element') return BLOCK_NODES.has(node.type);
  return BLOCK_ELEMENTS.has(node.name) || node.children.some(isBlock);
}

function isBlank(node: Mixed): boolean {
  return node.type === 'break' || (node.type === 'text' && node.value.trim() === '');
}

function trimmed(nodes: PhrasingContent[]): PhrasingContent[] {
  const start = nodes.findIndex((node) => !isBlank(node));
  return start === -1 ? [] : nodes.slice(start, nodes.findLastIndex((node) => !isBlank(node)) + 1);
}

/** Blocks that stand where only a line can, as in a table's cell, become lines. */
export function toPhrasing(nodes: Mixed[]): PhrasingContent[] {
  const phrasing: PhrasingContent[] = [];
  for (const node of nodes) {
    if (node.type === 'text') phrasing.push(node);
    else for (const part of phrasingOf(node)) phrasing.push(part);
  }
  return phrasing;
}

function phrasingOf(node: Mixed): PhrasingContent[] {
  if (node.type === 'element' && UNSEEN.has(node.name)) return [];
  if (node.type === 'code') return [{ type: 'break' }, text(node.value), { type: 'break' }];
  if (node.type === 'element' ? BLOCK_ELEMENTS.has(node.name) : BLOCK_NODES.has(node.type)) {
    const content = 'children' in node ? trimmed(toPhrasing(node.children)) : [];
    return [{ type: 'break' }, ...(isElement(node, 'li') ? [text('- ')] : []), ...content, { type: 'break' }];
  }
  return node.type === 'element' ? inlineElement(node) : [node as PhrasingContent];
}

function inlineElement(element: Element): PhrasingContent[] {
  const { name, children: mixed } = element;
  const children = toPhrasing(mixed);
  const attribute = (key: string): string | undefined => attributeOf(element, key);
  const embed = EMBEDS.get(name);
  const src = embed || name === 'img' ? (attribute('src') ?? attribute('data')) : undefined;
  if (embed && src) {
    const title = attribute('title');
    const label = text(title ? `${embed}: ${title}` : embed);
    return [{ type: 'link', url: src, children: [label] }, text(' '), ...children];
  }
  switch (name) {
    case 'a':
    case 'area': {
      const url = attribute('href');
      const alt = attribute('alt');
      return url === undefined ? children : [{ type: 'link', url, children: alt ? [text(alt)] : children }];
    }
    case 'img': {
      const alt = attribute('alt');
      return [src ? { type: 'image', url: src, alt: alt ?? attribute('title') ?? '' } : text(alt ?? '')];
    }
    case 'br':
      return [{ type: 'break' }];
    case 'del':
    case 's':
    case 'strike':
      return [{ type: 'delete', children }];
    case 'code':
      return children.every(({ type }) => type === 'text') ? [{ type: 'inlineCode', value: rawText(mixed) }] : children;
    case 'q':
      return [text('“'), ...children, text('”')];
    case 'sup':
      return children[0]?.type === 'text' && /^\d/.test(children[0].value) ? [text('^'), ...children] : children;
    case 'progress':
    case 'meter': {
      const value = attribute('value');
      return children.length > 0 || !value ? children : [text(`${value}/${attribute('max') ?? 1}`)];
    }
    case 'input':
      return attribute('type') === 'checkbox' ? [text(attribute('checked') === undefined ? '[ ] ' : '[x] ')] : [];
    default:
      return children;
  }
}

function rawText(nodes: Mixed[]): string {
  const textOf = (node: Mixed): string => {
    if (node.type === 'element' && UNSEEN.has(node.name)) return '';
    if (isElement(node, 'br') || node.type === 'break') return '\n';
    if ('children' in node) return rawText(node.children) + (BLOCK_NODES.has(node.type) ? '\n' : '');
    return 'value' in node ? node.value : '';
  };
  return nodes.map(textOf).join('');
}

export function toBlocks(nodes: Mixed[]): BlockContent[] {
  const blocks: BlockContent[] = [];
  let run: Mixed[] = [];
  for (const node of nodes) {
    if (node.type === 'element' && UNSEEN.has(node.name)) continue;
    if (!isBlock(node)) {
      if (run.length > 0 || !isBlank(node)) run.push(node);
      continue;
    }
    if (run.length > 0) blocks.push(...paragraphOf(toPhrasing(run)));
    run = [];
    if (node.type !== 'element') blocks.push(node as BlockContent);
    else for (const block of blockElement(node)) blocks.push(block);
  }
  return run.length > 0 ? blocks.concat(paragraphOf(toPhrasing(run))) : blocks;
}

function paragraphOf(content: PhrasingContent[]): BlockContent[] {
  const children = trimmed(content);
  return children.length > 0 ? [{ type: 'paragraph', children }] : [];
}

function blockElement(element: Element): BlockContent[] {
  const { name, children } = element;
  if (/^h[1-6]$/.test(name)) {
    return [{ type: 'heading', depth: Number(name[1]) as Heading['depth'], children: trimmed(toPhrasing(children)) }];
  }
  switch (name) {
    case 'hr':
      return [{ type: 'thematicBreak' }];
    case 'blockquote':
      return [{ type: 'blockquote', children: toBlocks(children) }];
    case 'pre':
      return preformatted(children);
    case 'ul':
    case 'ol':
    case 'menu':
      return [
        {
          type: 'list',
          ordered: name === 'ol',
          start: Number(attributeOf(element, 'start')) || 1,
          children: listItems(children),
        },
      ];
    case 'table':
      return table(element);
    default: {
      // A link or an embed around whole blocks follows them.
      const own = BLOCK_ELEMENTS.has(name) ? [] : inlineElement({ ...element, children: [] });
      return [...toBlocks(children), ...paragraphOf(own.filter(({ type }) => type === 'link'))];
    }
  }
}

function preformatted(children: Mixed[]): BlockContent[] {
  const links = toPhrasing(children).filter(({ type }) => type === 'link' || type === 'image');
  const code: BlockContent = { type: 'code', value: rawText(children).replace(/^\n|\n$/g, '') };
  return [code, ...paragraphOf(links.flatMap((link): PhrasingContent[] => [link, { type: 'break' }]))];
}

function listItems(nodes: Mixed[]): ListItem[] {
  const groups: Mixed[][] = [];
  for (const node of nodes) {
    if (isElement(node, 'li')) groups.push([...node.children]);
    else if (groups.length > 0) groups.at(-1)?.push(node);
    else if (!isBlank(node)) groups.push([node]);
  }
  return groups.map((group) => ({ type: 'listItem', children: toBlocks(group) }));
}

function table({ children }: Element): BlockContent[] {
  const parts = children.flatMap((node) => (isElement(node, 'thead', 'tbody', 'tfoot') ? node.children : [node]));
  const rows = parts.filter((node) => isElement(node, 'tr'));
  const caption = toBlocks(parts.filter((node) => !isElement(node, 'tr')));
  const headless = !rows[0]?.children.some((node) => isElement(node, 'th'));
  return rows.length > 0 ? [...caption, { type: 'table', data: { headless }, children: rows.map(tableRow) }] : caption;
}

function tableRow({ children }: Element): TableRow {
  const cells = children
    .filter((node) => !isBlank(node))
    .flatMap((cell) => {
      if (!isElement(cell, 'td', 'th')) return [toPhrasing([cell])];
      const spanned = Math.min(Number(attributeOf(cell, 'colspan')) || 1, 100) - 1;
      return [toPhrasing(cell.children), ...Array.from({ length: spanned }, (): PhrasingContent[] => [])];
    });
  return { type: 'tableRow', children: cells.map((cell) => ({ type: 'tableCell', children: trimmed(cell) })) };
}
