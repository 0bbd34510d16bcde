import type { Dictionary } from '../../site/config/words.ts';

/**
 * Gives the address to write for a link as its author typed it, or undefined if it must not be a link here.
 * `isBare` says that the reader sees the address, so that it must not change.
 */
export type ResolveLink = (url: string, isBare?: boolean) => string | undefined;

/** What a renderer needs beside the document. */
export interface BodyContext {
  resolve: ResolveLink;
  words: Dictionary;
  /** The file being written. A feed's entry has none. */
  path?: string;
  /** Set when the text is shown away from its own page, where its anchors must not clash with other texts'. */
  embeddedAs?: string;
  /** The text is a few lines among others, such as a footer, so its links follow it at once and get no marks. */
  isAside?: boolean;
  /** How many links of the page come before this text, where clients number them. */
  linksBefore?: number;
}
