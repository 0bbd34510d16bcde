import Slugger from 'github-slugger';
import type {
  Definition,
  FootnoteDefinition,
  Heading,
  Image,
  ImageReference,
  Link,
  LinkReference,
  Root,
  RootContent,
} from 'mdast';
import { isSameTitle } from '../base/text/clean.ts';
import { mediaKindOf } from '../base/text/media-types.ts';
import type { RawHtml } from './html/raw-html.ts';
import { readRawHtml } from './html/without-html.ts';
import { failAsTooDeep, MAX_DEPTH } from './mdast/nesting.ts';
import { type Footnote, holdsBlocks, type TextBody, textOf, visit } from './mdast/nodes.ts';

/** A text, ready for any renderer: references are resolved, footnotes and headings are named, and raw HTML is read. */
export interface Document extends TextBody {
  headings: Heading[];
  /** The addresses of the audio files that it embeds. */
  sounds: string[];
  /** The parse of the raw HTML in `blocks`, and then in each footnote. It is empty for a text that has none. */
  rawHtml: RawHtml[];
  /** The same text without raw HTML, for the protocols that have none. */
  plain: TextBody;
  /** The source opened with the title as a heading, which `blocks` leaves to the template. */
  openedWithTitle: boolean;
  /** The author's own lines, if the source was gemtext. */
  gemtext?: string;
  plainUrls: Record<string, string> | undefined;
}

interface Definitions {
  links: Map<string, Definition>;
  notes: Map<string, FootnoteDefinition>;
}

/** Takes definitions out of the tree. The first of a name wins, as CommonMark has it. */
function extractDefinitions(parent: { children: RootContent[] }, found: Definitions): Definitions {
  const { links, notes } = found;
  parent.children = parent.children.filter((node) => {
    if (node.type === 'definition' && !links.has(node.identifier)) links.set(node.identifier, node);
    if (node.type === 'footnoteDefinition' && !notes.has(node.identifier)) notes.set(node.identifier, node);
    if ('children' in node && (holdsBlocks(node) || node.type === 'list' || node.type === 'defList'))
      extractDefinitions(node, found);
    return node.type !== 'definition' && node.type !== 'footnoteDefinition';
  });
  return found;
}

export function opensWithTitle(root: Root, title: string): boolean {
  const node = root.children.find(({ type }) => type !== 'definition');
  if (node?.type !== 'heading' || node.depth !== 1) return false;
  let onlyWords = true;
  visit(node, ({ type }) => {
    onlyWords &&= !/link|image|footnote|html|delete/.test(type);
  });
  return onlyWords && isSameTitle(textOf(node), title);
}

function withAddress(node: LinkReference | ImageReference, definition: Definition | undefined): Link | Image {
  const url = definition?.url ?? '';
  return node.type === 'linkReference'
    ? { type: 'link', url, title: definition?.title, children: node.children }
    : { type: 'image', url, title: definition?.title, alt: node.alt };
}

/** Changes `root` in place. The result shares its nodes. */
export function finishDocument(root: Root, openedWithTitle = false): Document {
  const { links, notes } = extractDefinitions(root, { links: new Map(), notes: new Map() });
  if (openedWithTitle) root.children.shift();
  const body: TextBody = { blocks: root.children, footnotes: [] };
  const headings: Heading[] = [];
  const sounds: string[] = [];
  const numbers = new Map<string, number>();
  const slugger = new Slugger();
  const chosenIds = new Set(root.children.map((node) => node.type === 'heading' && node.data?.id));
  let hasRawHtml = false;

  function freeId(words: string): string {
    const id = slugger.slug(words);
    return chosenIds.has(id) ? freeId(words) : id;
  }

  function finish(nodes: RootContent[], depth = 0): void {
    if (depth > MAX_DEPTH) failAsTooDeep();
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index] as RootContent;
      if (node.type === 'text') continue;
      switch (node.type) {
        case 'html':
          hasRawHtml = true;
          break;
        case 'heading': {
          const words = textOf(node).trim().replace(/\s/g, ' ');
          node.data = { id: node.data?.id ?? freeId(/[\p{L}\p{N}]/u.test(words) ? words : 'section') };
          headings.push(node);
          break;
        }
        case 'linkReference':
        case 'imageReference':
          nodes[index] = withAddress(node, links.get(node.identifier));
          break;
        case 'footnoteReference': {
          const children = notes.get(node.identifier)?.children ?? [];
          const number = numbers.get(node.identifier) ?? body.footnotes.push({ children, uses: 0 });
          numbers.set(node.identifier, number);
          node.data = { number, use: ++(body.footnotes[number - 1] as Footnote).uses };
        }
      }
      const finished = nodes[index];
      if (finished?.type === 'image' && mediaKindOf(finished.url) === 'sound') sounds.push(finished.url);
      if ('children' in node) finish(node.children, depth + 1);
    }
  }

  finish(body.blocks);
  // This list grows as it is walked, when one footnote refers to another.
  for (const footnote of body.footnotes) finish(footnote.children);
  const { rawHtml, plain } = hasRawHtml ? readRawHtml(body) : { rawHtml: [], plain: body };
  return { headings, sounds, rawHtml, plain, openedWithTitle, plainUrls: root.data?.plainUrls, ...body };
}
