// Turns on the ways of reading Markdown that the old site had and that its texts use.

import { readFileSync, statSync } from 'node:fs';
import type { Listing } from '../base/files/listing.ts';
import { wordSet } from '../base/text/patterns.ts';
import { extensionOf } from '../base/text/urls.ts';
import { fieldsIn, type OldDocument } from './reading/documents.ts';
import type { DraftSite } from './reading/draft-site.ts';

const MATH_LIBRARY = /mathjax|katex|mathml|render_math/i;
const SETTINGS_OR_TEMPLATE = wordSet('html njk liquid ejs swig pug toml yml yaml py js cjs mjs json');
const LARGEST_TEMPLATE_BYTES = 100_000;
// $$, \( and \[, or a command between single dollars, as in $x \in A$.
const FORMULA = /\$\$|\\[([]|\$[^$\n]*\\[a-z]+[^$\n]*\$/;
const CODE_WITH_LANGUAGE = /^[ \t>]*(?:```|~~~)[ \t]*\w|<code class="language-\w/m;

function showedMath(site: DraftSite, everyFile: Listing): boolean {
  const asksForIt = ({ header = {}, text }: Partial<OldDocument>): boolean =>
    Object.entries({ ...header, ...Object(header.extra), ...Object(header.params) }).some(
      ([key, value]) => /math|katex|latex/.test(key) && value,
    ) || /<script[^>]*(?:mathjax|katex)/i.test(text ?? '');
  if (site.entries.some(asksForIt)) return true;
  const loadsIt = ([name, path]: [string, string]): boolean =>
    SETTINGS_OR_TEMPLATE.has(extensionOf(name)) &&
    statSync(path).size < LARGEST_TEMPLATE_BYTES &&
    MATH_LIBRARY.test(readFileSync(path, 'utf8'));
  return site.entries.some(({ text }) => FORMULA.test(text)) && [...everyFile].some(loadsIt);
}

/** An importer has set the others from its generator's settings. `everyFile` includes the old theme. */
export function keepMarkdownOptions(site: DraftSite, everyFile: Listing): void {
  const given = fieldsIn(site.settings, 'markdown');
  const options = {
    ...given,
    highlight: given.highlight && site.entries.some(({ text }) => CODE_WITH_LANGUAGE.test(text)),
    math: given.math || showedMath(site, everyFile),
  };
  const on = Object.entries(options).filter(([, value]) => value);
  site.settings.markdown = on.length > 0 ? Object.fromEntries(on.map(([key]) => [key, true])) : undefined;
}
