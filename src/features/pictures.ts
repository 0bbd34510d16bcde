import { closeSync, openSync, readSync } from 'node:fs';
import type { Definition, Image, ImageReference, Root } from 'mdast';
import { requirePackage } from '../base/package.ts';
import { visit } from '../document/mdast/nodes.ts';
import type { Plugin } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { requirePeer } from '../site/plugins/peer.ts';

const HEADER_BYTES = 512 * 1024;
// GIFs may move, and SVGs have no size of their own.
const RESIZABLE = /\.(?:jpe?g|png|webp|avif)$/i;
const VARIANT = /^(.*)\.w(\d{1,5})(\.(?:jpe?g|png|webp|avif))$/i;

// The part of sharp that is used, since the source must compile without it.
interface Picture {
  rotate(): Picture;
  resize(options: { width: number; withoutEnlargement: true }): Picture;
  toBuffer(): Promise<Uint8Array>;
}

function sizeOf(path: string): { width: number; height: number } | undefined {
  const { imageMeta } = requirePackage<typeof import('image-meta')>('image-meta');
  const [file, start] = [openSync(path, 'r'), Buffer.allocUnsafe(HEADER_BYTES)];
  try {
    const { width, height, orientation = 1 } = imageMeta(start.subarray(0, readSync(file, start)));
    // Orientations from 5 up lie on their side.
    return width && height ? (orientation < 5 ? { width, height } : { width: height, height: width }) : undefined;
  } catch {
    // A file that cannot be measured is still linked.
    return undefined;
  } finally {
    closeSync(file);
  }
}

const variant = (url: string, width: number): string => url.replace(RESIZABLE, `.w${width}$&`);

/** Gives pictures their size and, on request, resized copies. */
export function pictures(root: string, { resize, widths, smallWidth }: Settings['images']): Plugin {
  function describe(node: Image, path: string | undefined, tree: Root): void {
    const size = path === undefined ? undefined : sizeOf(path);
    node.data = { ...node.data, isLazy: true, ...size };
    if (!resize || !size || !RESIZABLE.test(node.url)) return;
    const original = node.url;
    const offered = [...new Set(widths.map((width) => Math.min(width, size.width)))].sort((a, b) => a - b);
    const width = Math.max(...offered);
    const small = variant(original, Math.min(smallWidth, size.width));
    node.url = variant(original, width);
    Object.assign(node.data, {
      width,
      height: Math.round((size.height * width) / size.width),
      variants: offered.map((one) => ({ url: variant(original, one), width: one })),
    });
    tree.data = { ...tree.data, plainUrls: { ...tree.data?.plainUrls, [original]: small, [node.url]: small } };
  }

  return {
    name: 'Pictures',
    transform(tree, { text, entry, fileAt }) {
      if (!text.includes('![') && /\.md$/.test(entry.source)) return;
      const definitions = new Map<string, Definition>();
      const images: (Image | ImageReference)[] = [];
      visit(tree, (node) => {
        const { type } = node;
        if (type === 'image' || type === 'imageReference') images.push(node);
        else if (type === 'definition' && !definitions.has(node.identifier)) definitions.set(node.identifier, node);
      });
      for (const node of images) {
        const { url, title } = (node.type === 'imageReference' && definitions.get(node.identifier)) || {};
        if (url !== undefined) Object.assign(node, { type: 'image', url, title });
        if (node.type === 'image') describe(node, fileAt(node.url), tree);
      }
    },
    derive(file) {
      const [, stem, width, extension] = (resize && VARIANT.exec(file)) || [];
      const sharp = (): ((path: string) => Picture) => requirePeer(root, 'sharp', 'images.resize');
      // sharp leaves out all metadata, locations included, so the picture is turned upright first.
      return stem
        ? {
            from: stem + extension,
            make: (path) =>
              sharp()(path)
                .rotate()
                .resize({ width: Number(width), withoutEnlargement: true })
                .toBuffer(),
          }
        : undefined;
    },
  };
}
