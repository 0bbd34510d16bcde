import type { Fields } from '../../../load/entry-fields.ts';
import type { OldDocument } from '../../reading/documents.ts';
import type { TagSyntax } from '../../reading/tags.ts';

export interface Placement {
  /** The folders above it, a bundle's own left out. */
  folders: string[];
  /** Those of the folders that are sections, outermost first, each with its `_index` metadata. */
  sections: { name: string; header: Fields }[];
  /** Its file's name, or its bundle's. */
  stem: string;
  language: string | undefined;
  /** It is a section's own text. */
  isIndex: boolean;
}

export interface Generator {
  dialect: TagSyntax;
  /** Each folder of content, with the language of the texts in it unless they say otherwise. */
  contentFolders: [folder: string, language?: string][];
  /** Default: `static`. */
  staticFolders?: string[];
  /** The languages whose addresses start with their code. */
  prefixedLanguages: string[];
  /** All the codes that a file's name may end in. */
  languages: string[];
  /** The feeds and the numbered pages that a list had. `header` is that of its `_index`. */
  listAt(
    kind: 'home' | 'section' | { taxonomy: string },
    header: Fields,
  ): { feeds: string[]; perPage: number; pagePath: string };
  /** A list was at `tags/tea.html`, and not at `tags/tea/`. */
  hasUglyUrls?: boolean;
  /** Those other than tags and categories. */
  taxonomies: string[];
  /** An address without its language. */
  addressOf(document: OldDocument, placement: Placement): string;
  /** Why the generator would not have published a text. */
  reasonToHide(document: OldDocument, placement: Placement): string | undefined;
  /** Whether the files of its bundle were published only where something used them. */
  keepsFilesBack?(document: OldDocument, placement: Placement): boolean;
  /** The address of a tag's page, below its taxonomy's. */
  slugOf(term: string): string;
  /** That page's whole address, if the site moved it. */
  termAt?(taxonomy: string, slug: string): string | undefined;
}

export interface Located extends Omit<Placement, 'sections'> {
  document: OldDocument;
  prefix: string;
}
