// A site that is just a folder of Markdown, such as an Obsidian vault.

import { anyOf, oneOf, pattern } from '../../base/text/patterns.ts';
import { isHidden } from '../../base/text/urls.ts';
import { stemOf } from '../../load/entry-fields.ts';
import { convertTags } from '../reading/convert-tags.ts';
import { dateNearTop } from '../reading/dates.ts';
import {
  ABOUT_THE_PROJECT,
  asList,
  copyResources,
  filesBelow,
  holdBack,
  isGemtext,
  isMarkdown,
  matcherFor,
  type OldDocument,
  readDocuments,
  readSettings,
} from '../reading/documents.ts';
import type { DraftSite, Importer } from '../reading/draft-site.ts';
import { withoutObsidianComments } from '../reading/markdown-extras.ts';

// Files by which generators that we cannot read are known.
const OTHER_GENERATOR = anyOf([
  pattern()`^${oneOf('astro gatsby next nuxt svelte docusaurus quartz')}[.-]config\.\w+$`,
  pattern()`^${oneOf('mkdocs.yml mkdocs.yaml book.toml conf.py site.hs config.rb')}$`,
  pattern()`^${oneOf('_quarto.yml nanoc.yaml haunt.scm _config.ts')}$`,
  /^[\w-]+\.lektorproject$/,
]);

/** A vault's aliases are names, not addresses. Where some notes ask to be published, the others do not. */
function placeInVault(site: DraftSite, documents: OldDocument[]): void {
  const asks = ({ header = {} }: OldDocument): boolean =>
    /^(?:true|yes)$/i.test(String(header.publish ?? header['dg-publish']));
  const isExcluded = matcherFor(readSettings(site, '.obsidian/publish')?.excluded);
  const isChoosy = documents.some(asks);
  for (const document of documents) {
    const { fields, header, name } = document;
    Object.assign(fields, {
      redirectFrom: undefined,
      aliases: [stemOf(name), ...asList(header?.aliases).map(String)],
    });
    if (isChoosy && !asks(document)) holdBack(site, document, 'it does not say publish: true, as other notes do');
    if (isExcluded(name) && !asks(document)) holdBack(site, document, 'Obsidian Publish excluded its folder');
    if (asks(document) && !fields.date) document.list = 'pages';
  }
}

export const markdownFolder: Importer = {
  kind: 'folder of Markdown',
  recognises: ({ old }) => [...old.keys()].some((name) => isMarkdown(name) && !ABOUT_THE_PROJECT.test(name)),
  read(site) {
    const isVault = [...site.old.keys()].some((name) => /^\.(?:obsidian|trash)\//.test(name));
    const isTemplate = matcherFor(readSettings(site, '.obsidian/templates')?.folder);
    const files = filesBelow(site, '').filter(([name]) => !isHidden(name) && !isTemplate(name));
    const isText = ([name]: [string, string]): boolean => isMarkdown(name) || isGemtext(name);
    // A vault may come without its settings. There `100%%` or `%%d` opens no comment.
    const hasComments = (text: string): boolean => isVault || /(?<!\S)%%.*%%(?![\p{L}\p{N}])/su.test(text);
    const prepare = (text: string): string => (hasComments(text) ? withoutObsidianComments(text) : text);
    const documents = readDocuments(site, files.filter(isText), prepare);
    for (const document of documents) {
      document.fields.date ??= dateNearTop(document.text);
      if (/(?:^|\/)_?(?:drafts?|private)\//i.test(document.from)) holdBack(site, document, 'its folder is for drafts');
    }
    if (isVault) placeInVault(site, documents);
    site.unknownGenerator = [...site.old.keys()].find((name) => OTHER_GENERATOR.test(name));
    convertTags(site, documents, 'none');
    copyResources(
      site,
      files.filter((file) => !isText(file)),
      documents,
      'data',
    );
    site.entries.push(...documents);
  },
};
