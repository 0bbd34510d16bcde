// Reads a WordPress export as a stream, so that only the wanted fields are ever held. Comments are not among them.
import { createReadStream } from 'node:fs';
import { requirePackage } from '../../../base/package.ts';
import { codeOf, fail, messageOf, SiteError } from '../../../base/problems.ts';
import { withoutControls } from '../../../base/text/clean.ts';
import { piecewiseDecoder } from '../../../base/text/decode.ts';

export interface ExportedItem {
  /** By their tags' names. */
  fields: Map<string, string>;
  terms: { name: string; kind: string; slug: string }[];
  /** Only the custom fields that say where it was, or who could read it. */
  custom: [key: string, value: string][];
}

const MAX_TEXT = 16 * 1024 * 1024;
const WANTED_CUSTOM = /^(?:_wp_old_slug|_jetpack_newsletter_access)$/;
const MAX_DEPTH = 20;
const FIX = 'Export the site again, from Tools > Export in WordPress.';

/** Gives the site's own fields. `onItem` is called for each post, page and upload. */
export async function readExport(
  file: string,
  encoding: string | undefined,
  onItem: (item: ExportedItem, site: Map<string, string>) => void,
): Promise<Map<string, string>> {
  const parser = new (requirePackage<typeof import('saxes')>('saxes').SaxesParser)();
  const refuse = (cause: string): never =>
    fail(`this is not a whole WordPress export: ${cause}`, { file, line: parser.line, fix: FIX });
  const site = new Map<string, string>();
  let item: ExportedItem = { fields: new Map(), terms: [], custom: [] };
  let customKey = '';
  let [text, depth, sinceLastTag] = ['', 0, 0];
  parser.on('opentag', ({ name }) => {
    if (depth === 0 && name !== 'rss') refuse(`it opens with <${name}>`);
    if (++depth > MAX_DEPTH) refuse('it is nested too deeply');
    if (name === 'item') item = { fields: new Map(), terms: [], custom: [] };
    [text, sinceLastTag] = ['', 0];
  });
  const addText = (more: string): void => {
    text += more;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', ({ name, attributes }) => {
    if (name === 'item') onItem(item, site);
    else if (depth === 3) site.set(name, text.trim());
    else if (depth === 4 && name === 'category')
      item.terms.push({ name: text, kind: String(attributes.domain), slug: String(attributes.nicename) });
    else if (depth === 4) item.fields.set(name, text);
    else if (name === 'wp:meta_key') customKey = text;
    else if (name === 'wp:meta_value' && WANTED_CUSTOM.test(customKey)) item.custom.push([customKey, text]);
    if (name === 'wp:category')
      site.set(`parent ${item.fields.get('wp:category_nicename')}`, item.fields.get('wp:category_parent') ?? '');
    if (name === 'wp:author')
      site.set(`author ${item.fields.get('wp:author_login')}`, item.fields.get('wp:author_display_name') ?? '');
    depth--;
  });
  try {
    let isFirst = true;
    const decode = piecewiseDecoder(encoding);
    for await (const bytes of createReadStream(file) as AsyncIterable<Buffer>) {
      const chunk = decode(bytes);
      sinceLastTag += chunk.length;
      if (sinceLastTag > MAX_TEXT) refuse('one of its texts is larger than 16 MiB');
      // WordPress lets through what XML forbids: control characters, and blank lines at the start.
      parser.write(withoutControls(isFirst ? chunk.trimStart() : chunk));
      isFirst = false;
    }
    parser.close();
  } catch (error) {
    if (error instanceof SiteError || (error instanceof Error && 'syscall' in error)) throw error;
    if (codeOf(error) === 'ERR_ENCODING_INVALID_ENCODED_DATA')
      fail('this export is not all UTF-8', {
        file,
        fix: 'Name its encoding with --encoding, or drop the stray bytes with: iconv -c -f UTF-8 -t UTF-8',
      });
    refuse(messageOf(error).replace(/^\d+:\d+: |\.$/g, ''));
  }
  return site.has('wp:wxr_version') ? site : refuse('it is an ordinary feed');
}
