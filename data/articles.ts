import { defineSite } from 'triptych';

export default defineSite({
  title: 'Field notes',
  description: 'A sample site. Replace these posts with your own.',
  author: 'The webmaster',

  // Where each tree will be served. Leave out gemini or gopher to do without it.
  url: 'https://example.org/~notes/',
  gemini: { url: 'gemini://example.org/~notes/' },
  gopher: { url: 'gopher://example.org/1/~notes/' },

  markdown: { highlight: true },

  // The text of a post is data/ID.md or data/ID.gmi.
  posts: [
    {
      id: 'markdown',
      title: 'One text, three readings',
      date: '2026-02-14',
      tags: ['writing'],
      summary: 'What becomes of links, tables and footnotes on Gemini and Gopher.',
    },
    {
      id: 'gemtext',
      title: 'Writing in gemtext',
      date: '2026-02-07',
      tags: ['writing', 'gemini'],
      summary: 'Six kinds of line, and nothing else to learn.',
    },
    { id: 'hello', title: 'Your first post', date: '2026-01-31', tags: ['meta'] },
  ],

  pages: [{ id: 'index' }, { id: 'about', title: 'About' }],

  // Where `make deploy` sends each tree.
  // deploy: {
  //   web: { tree: 'html', to: 's3://my-bucket', region: 'eu-west-1' },
  //   capsule: { tree: 'gemini', to: 'sftp://me@example.org/~/public_gemini' },
  //   hole: { tree: 'gopher', to: '~/public_gopher' },
  // },
});
