/** The words that the built-in templates and the renderers add to a site. */
export const ENGLISH = {
  home: 'Home',
  allPosts: 'All posts',
  posts: 'Posts',
  noPosts: 'Nothing has been posted yet.',
  tags: 'Tags',
  tag: 'Tag',
  tagged: 'Posts tagged',
  author: 'Author',
  date: 'Date',
  updated: 'Updated',
  draft: 'Draft',
  older: 'Older',
  newer: 'Newer',
  alsoOn: 'Also on',
  feed: 'Feed',
  notes: 'Notes',
  links: 'Links',
  backToText: 'Back to the text',
  image: 'Image',
  table: 'Table',
  skipToContent: 'Skip to content',
  contents: 'Contents',
  linkedFrom: 'Linked from',
  translations: 'Translations',
  previousPage: 'Previous page',
  nextPage: 'Next page',
  search: 'Search',
  noResults: 'Nothing was found.',
  needsJavaScript: 'Searching needs JavaScript.',
  moved: 'This page has moved.',
  notFound: 'Page not found',
  notFoundText: 'There is nothing at this address. It may have moved.',
};

export type Words = typeof ENGLISH;

/** Gives the address to write for a link as its author typed it, or undefined if it must not be a link here. */
export type ResolveLink = (url: string) => string | undefined;

/** What a renderer needs beside the document. */
export interface BodyContext {
  resolve: ResolveLink;
  words: Words;
  /** Set when the text is shown away from its own page, where its anchors must not clash with other texts'. */
  embeddedAs?: string;
}
