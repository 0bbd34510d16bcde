import { defineSite } from 'triptych';

export default defineSite({
  title: 'My site',
  description: 'A website, a capsule and a hole.',
  author: 'The webmaster',

  // Where each tree will be served. Leave out gemini or gopher to do without it.
  url: 'https://example.org/',
  gemini: { url: 'gemini://example.org/' },
  gopher: { url: 'gopher://example.org/1/' },

  // A post with a date still to come waits for it.
  future: 'hold',
  markdown: { math: true },

  // `triptych new "A title"` adds to this list.
  posts: [
    // The text of each post is the file in data/ that its id names.
    { id: 'welcome', title: 'Welcome', date: '2026-01-01', tags: ['meta'] },
  ],

  // The text of the page `index` opens the home page.
  pages: [{ id: 'index' }, { id: 'about', title: 'About' }],

  // Where `make deploy` sends each tree.
  // deploy: {
  //   web: { tree: 'html', to: 'sftp://me@example.org/~/public_html' },
  //   capsule: { tree: 'gemini', to: 'sftp://me@example.org/~/public_gemini' },
  //   hole: { tree: 'gopher', to: 'sftp://me@example.org/~/public_gopher' },
  // },
});
