import type { Definition, Image, ImageData, ImageReference, Root } from 'mdast';
import { measure, RESIZABLE, VARIANT, variant } from '../base/files/picture-size.ts';
import { escapeMarkup } from '../base/text/clean.ts';
import { mediaKindOf } from '../base/text/media-types.ts';
import { encodeUrl } from '../base/text/urls.ts';
import type { ParsedElement } from '../document/html/parser.ts';
import { RawHtml } from '../document/html/raw-html.ts';
import { SIZES, visit } from '../document/mdast/nodes.ts';
import type { Plugin, TextContext } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { resizer } from './resize.ts';

/** Gives pictures their size and, on request, resized copies. */
export function pictures(root: string, { resize, widths, smallWidth, keepLocation }: Settings['images']): Plugin {
  /** Gives the address to show, and what is known of the picture there. */
  function describe(url: string, path: string | undefined, tree: Root): [url: string, data: ImageData] {
    const size = path !== undefined && mediaKindOf(url) === 'image' ? measure(path) : undefined;
    if (!resize || !size || size.isAnimated || !RESIZABLE.test(url))
      return [url, { width: size?.width, height: size?.height }];
    const offered = [...new Set(widths.map((width) => Math.min(width, size.width)))].sort((a, b) => a - b);
    const width = Math.max(...offered);
    const [large, small] = [variant(url, width), variant(url, Math.min(smallWidth, size.width))];
    tree.data ??= {};
    tree.data.plainUrls = Object.assign(tree.data.plainUrls ?? {}, { [url]: small, [large]: small });
    const variants = offered.map((one) => ({ url: variant(url, one), width: one }));
    return [large, { width, height: Math.round((size.height * width) / size.width), variants }];
  }

  function describeImage(node: Image, path: string | undefined, tree: Root): void {
    const [url, data] = describe(node.url, path, tree);
    const chosen = node.data?.width;
    const height = chosen && data.width && data.height && Math.round((data.height * chosen) / data.width);
    node.url = url;
    node.data = { ...node.data, ...data, isLazy: true, ...(chosen && { width: chosen, height, isSized: true }) };
  }

  /** An author who wrote a srcset has chosen the sizes already. */
  function resizedTag(
    given: ParsedElement['attributes'],
    tree: Root,
    fileAt: TextContext['fileAt'],
  ): string | undefined {
    const attributes = { ...given };
    const { src, srcset, width: chosen } = attributes;
    const [url, { width, height, variants = [] }] = src && !srcset ? describe(src, fileAt(src), tree) : [src, {}];
    if (url === src || url === undefined) return undefined;
    attributes.src = url;
    if (!chosen && !attributes.height) Object.assign(attributes, { width, height });
    if (variants.length > 1) {
      attributes.srcset = variants.map((one) => `${encodeUrl(one.url)} ${one.width}w`).join(', ');
      attributes.sizes ??= /^\d+$/.test(chosen ?? '') ? `${chosen}px` : SIZES;
    }
    return `<img${Object.entries(attributes)
      .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
      .join('')}>`;
  }

  function resizeTags(tree: Root, fileAt: TextContext['fileAt']): void {
    const raw = new RawHtml(tree.children);
    // From the last to the first, so that each change leaves the offsets before it true.
    for (const { name, attributes, start, end } of raw.parsed.elements.toReversed()) {
      const tag = name === 'img' && resizedTag(attributes, tree, fileAt);
      const part = raw.partAt(start);
      if (!tag || part.kind !== 'html') continue;
      part.node.value = part.node.value.slice(0, start - part.start) + tag + part.node.value.slice(end - part.start);
    }
  }

  const resized = resizer(root, Math.max(...widths, smallWidth), keepLocation);

  return {
    name: 'Pictures',
    transform(tree, { text, entry, fileAt }) {
      if (!text.includes('![') && /\.md$/.test(entry.source) && !(resize && /<img/i.test(text))) return;
      const definitions = new Map<string, Definition>();
      const images: (Image | ImageReference)[] = [];
      visit(tree, (node) => {
        const { type } = node;
        if (type === 'image' || type === 'imageReference') images.push(node);
        else if (type === 'definition' && !definitions.has(node.identifier)) definitions.set(node.identifier, node);
      });
      if (resize) resizeTags(tree, fileAt);
      for (const node of images) {
        const { url, title } = (node.type === 'imageReference' && definitions.get(node.identifier)) || {};
        if (url !== undefined) Object.assign(node, { type: 'image', url, title });
        if (node.type === 'image') describeImage(node, fileAt(node.url), tree);
      }
    },
    derive(file) {
      const [, stem, width, extension] = (resize && VARIANT.exec(file)) || [];
      return stem ? { from: stem + extension, ...resized(Number(width)) } : undefined;
    },
  };
}
