const FIRST_WORDS = {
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

// New words go here, where they are optional in the public type, so that a dictionary written for 1.0 stays valid.
const LATER_WORDS = {
  video: 'Video',
  sound: 'Sound',
  note: 'Note',
  tip: 'Tip',
  important: 'Important',
  warning: 'Warning',
  caution: 'Caution',
  readMore: 'Read on',
  reply: 'Reply by e-mail',
  plainText: 'Plain text',
  series: 'Part of',
  shortPosts: 'Notes',
};

/** The words that the built-in templates and the renderers add to a site. */
export const ENGLISH = { ...FIRST_WORDS, ...LATER_WORDS };

export type Dictionary = typeof ENGLISH;

/** A whole dictionary as a user writes it, which must stay valid as words are added. */
export type Words = typeof FIRST_WORDS & Partial<typeof LATER_WORDS>;
