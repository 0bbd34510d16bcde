import { defineSite, type Plugin } from 'triptych';

interface Tea {
  name: string;
  origin: string;
  minutes: number;
}

/** One plugin on three points: a source format, a change to every text, and a change to every file. */
const house: Plugin = {
  name: 'House style',
  formats: {
    verse: (text) => ({
      type: 'root',
      children: [
        {
          type: 'paragraph',
          children: text
            .trim()
            .split('\n')
            .flatMap((value) => [{ type: 'text' as const, value }, { type: 'break' as const }]),
        },
      ],
    }),
  },
  transform(root, { entry }) {
    if (entry.tags.includes('tea'))
      root.children.push({
        type: 'paragraph',
        children: [{ type: 'text', value: 'Drink it while it is hot.' }],
      });
  },
  transformOutput: (text, { path }) =>
    path.endsWith('.html') ? text.replace('<head>', '<head>\n<meta name="generator" content="Triptych">') : text,
};

export default defineSite({
  title: 'The tea garden',
  description: 'An example that uses every optional feature.',
  author: 'The gardener',
  url: 'https://example.org/~garden/',
  gemini: { url: 'gemini://example.org/~garden/', serverPaths: ['files/'] },
  gopher: { url: 'gopher://example.org/1/~garden/' },
  extra: { email: 'gardener@example.org' },

  theme: './theme',
  html: { styles: ['style.css', 'garden.scss', 'print.less'], scripts: ['timer.js'], icons: ['icon.svg'] },
  assets: { minify: true, bundle: true, hash: true },
  images: { resize: true, widths: [320, 640], smallWidth: 200 },
  markdown: { highlight: true, smartPunctuation: true, math: true, emoji: true },
  search: true,
  backlinks: true,
  notes: { separate: true },

  permalinks: { html: { post: ':year/:id/', page: ':id/' } },
  languages: { fr: { words: { older: 'Avant' } } },
  collections: {
    series: {
      title: 'Series',
      groupBy: 'series',
      sort: (a, b) => Number(a.extra.part) - Number(b.extra.part),
      feeds: true,
    },
    years: { title: 'Years', groupBy: 'year', perPage: 2 },
  },

  plugins: [house],
  helpers: { seconds: (minutes: number) => minutes * 60 },
  outputs: (site) =>
    (site.data.teas as Tea[]).flatMap((tea) => [
      { path: `teas/${tea.name}`, title: tea.name, markdown: `From ${tea.origin}. See [[Steeping]].` },
      { tree: 'html', path: `teas/${tea.name}-label`, title: tea.name, template: 'label', data: tea },
      { tree: 'gopher', path: `teas/${tea.name}.csv`, content: `${tea.name},${tea.minutes}\n` },
    ]),

  posts: [
    { id: 'kettle', date: '2026-05-02 09:30' },
    { id: 'sampler', title: 'A sampler', date: '2026-05-01' },
    { id: 'rain', title: 'Rain', date: '2026-04-01' },
    { id: 'infusion', title: 'L’infusion', date: '2026-03-02', language: 'fr', translationOf: 'steeping' },
    {
      id: 'steeping',
      title: 'Steeping',
      date: '2026-03-01',
      tags: ['tea'],
      aliases: ['Brewing'],
      toc: true,
      extra: { series: 'Basics', part: 2 },
    },
    {
      id: 'picking',
      title: 'Picking',
      date: '2025-05-01',
      tags: ['tea'],
      redirectFrom: ['harvest.html'],
      extra: { series: 'Basics', part: 1 },
    },
  ],
  pages: [{ id: 'shelf', title: 'Shelf', eta: true }],
});
