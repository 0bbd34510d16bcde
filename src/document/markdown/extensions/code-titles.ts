import type { Extension } from './extension.ts';

const TITLE = /(?:^|[\s{,])(?:title|file(?:name)?)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s,}]+))/;
const NO_LANGUAGE = /^(?:text|txt|plain(?:text)?|ascii|art)$/i;

/** After a fence's language, `title="brew.js"` names the block, and plain words describe it. */
export const codeTitles: Extension = (_, { places }) => {
  for (const node of places.nodes) {
    if (node.type !== 'code' || !node.lang) continue;
    const { lang, meta } = node;
    const title = TITLE.exec(`${lang} ${meta ?? ''}`)
      ?.slice(1)
      .find(Boolean);
    if (lang.includes('=')) node.lang = null;
    if (title) node.data = { title, alt: node.lang ? `${node.lang}: ${title}` : title };
    else if (meta && !/[={]/.test(meta)) node.data = { alt: NO_LANGUAGE.test(lang) ? meta : `${lang} ${meta}` };
  }
};
