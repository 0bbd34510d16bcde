// What a writer may add after a heading's words or a fence's language.
import { pattern } from '../../../base/text/patterns.ts';
import { startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

const ID_OR_CLASS = /[#.][\p{L}\p{N}_][\p{L}\p{N}_.:-]*/u;
const KEY_AND_VALUE = /[\w-]+="[^"]*"/;
// As in {#water}, and in kramdown's {: #water .wide lang="fr"}.
const ATTRIBUTES = pattern('u')`\{:? *((?:(?:${ID_OR_CLASS}|${KEY_AND_VALUE})(?: +|(?=\})))+)\}$`;

/** `## Hot water {#water}`. Classes beside the id mean nothing to our theme, and go. */
export const headingIds: Extension = (_, { places, report }) => {
  const taken = new Set<string>();
  for (const node of places.all('heading')) {
    const last = node.children.at(-1);
    const [braces, attributes = ''] =
      (last?.type === 'text' && last.value.endsWith('}') && ATTRIBUTES.exec(last.value.slice(-300))) || [];
    if (last?.type !== 'text' || !braces || last.data?.isVerbatim) continue;
    if (!/(?:^| )[#.]\D|^#/.test(attributes)) continue;
    last.value = last.value.slice(0, -braces.length).trimEnd();
    const id = /(?:^| )#(\S+)/.exec(attributes)?.[1];
    if (id === undefined) continue;
    const message = `another heading has the id "${id}", so this one gets its own`;
    if (taken.has(id)) report({ severity: 'warning', message, fix: 'Change one.', offset: startOf(node) });
    else node.data = { id };
    taken.add(id);
  }
};

const VALUE = /"([^"]*)"|'([^']*)'|([^\s,}]+)/;
const TITLE = pattern()`(?:^|[\s{,])(?:title|file|filename)\s*=\s*${VALUE}`;
const NO_LANGUAGE = /^(?:text|txt|plain(?:text)?|ascii|art)$/i;

/** After a fence's language, `title="brew.js"` names the block, and plain words describe it. */
export const codeTitles: Extension = (_, { places }) => {
  for (const node of places.all('code')) {
    if (!node.lang) continue;
    const { lang, meta } = node;
    const title = TITLE.exec(`${lang} ${meta ?? ''}`)
      ?.slice(1)
      .find(Boolean);
    if (lang.includes('=')) node.lang = null;
    if (title) node.data = { title, alt: node.lang ? `${node.lang}: ${title}` : title };
    else if (meta && !/[={]/.test(meta)) node.data = { alt: NO_LANGUAGE.test(lang) ? meta : `${lang} ${meta}` };
  }
};
