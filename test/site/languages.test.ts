import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ENGLISH } from '../../src/site/config/words.ts';
import { makeSite, post, REPOSITORY } from '../support/site.ts';

test('a language has its own home page, menu and neighbours', async () => {
  const posts = ['en', 'fr', 'en', 'fr'].map((language, n) =>
    post(`${language}${n}`, { language, date: `2026-01-0${9 - n}` }),
  );
  const pages = [
    { id: 'index' },
    { id: 'accueil', title: 'Bienvenue', language: 'fr', translationOf: 'index' },
    { id: 'about', title: 'About' },
    { id: 'propos', title: 'À propos', language: 'fr', translationOf: 'about' },
    { id: 'thanks', title: 'Thanks', menu: false },
  ];
  const site = makeSite({ languages: { fr: {} }, search: true, posts, pages });
  await site.build();
  const menuOf = (name) =>
    site
      .read(name)
      .match(/<nav>.*?<\/nav>/s)[0]
      .match(/(?<=">)[^<]+/g);
  expect(menuOf('html/fr/index.html')).toEqual(['Tous les articles', 'À propos', 'Recherche', 'English']);
  expect(menuOf('html/index.html')).toEqual(['All posts', 'About', 'Search', 'Français']);
  expect(site.read('html/fr/index.html').match(/Text of \w+/g)).toEqual([
    'Text of accueil',
    'Text of fr1',
    'Text of fr3',
  ]);
  expect(site.read('gopher/fr/gophermap')).toMatch(/Text of accueil.*À propos.*Post fr1/s);
  expect(site.read('gemini/articles/fr1.gmi')).toContain('=> fr3.gmi Plus ancien: Post fr3\n\n=> ../fr/ Accueil');
  expect([site.has('gemini/thanks.gmi'), site.read('gemini/index.gmi').includes('Thanks')]).toEqual([true, false]);
});

test.each(readdirSync(`${REPOSITORY}assets/words`))('%s has every word', (name) => {
  const words = JSON.parse(readFileSync(`${REPOSITORY}assets/words/${name}`, 'utf8'));
  expect(Object.keys(words).sort()).toEqual(Object.keys(ENGLISH).sort());
});

test.each([
  ['ru', '%DayNumber %MonthName %Year', '01 марта 2024'],
  ['ru', '%MonthName %Year', 'март 2024'],
  ['ja', '%MonthName%DayNumber', '3月01'],
  ['fa', '%DayNumber %MonthName %Year', '01 مارس 2024'],
])('in %s, %j gives %j', async (language, dateFormat, expected) => {
  const site = makeSite({ language, dateFormat, posts: [post('a', { date: '2024-03-01' })] });
  await site.build();
  expect(site.read('gemini/articles/a.gmi')).toContain(expected);
});

test('an archive is divided by the years of its language’s calendar', async () => {
  const site = makeSite({
    language: 'fa',
    posts: [post('a', { date: '2024-04-01' }), post('b', { date: '2024-03-01' })],
  });
  await site.build();
  expect(site.read('html/index-titles.html').match(/(?<=<h2>).*?(?=<)/g)).toEqual(['۱۴۰۳', '۱۴۰۲']);
});
