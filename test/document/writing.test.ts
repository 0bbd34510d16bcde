// Holds each example of docs/writing.md to the forms that it shows.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { REPOSITORY, render } from '../support/site.ts';

const EXAMPLE = /^(`+)md\n(.*?)\n\1\n\n(`+)gemini\n(.*?)\n\3\n\n```gopher\n(.*?)\n```$/gms;
const manual = readFileSync(`${REPOSITORY}/docs/writing.md`, 'utf8');
const examples = [...manual.matchAll(EXAMPLE)].map(([, , text, , gemini, gopher]) => ({ text, gemini, gopher }));

test('every example is found', () => expect(examples).toHaveLength(manual.match(/^`+md$/gm).length));

test.each(examples)('$text', async ({ text, gemini, gopher }) => {
  const files = { 'data/pot.jpg': 'x', 'data/pouring.mp4': 'x', 'data/sounds/kettle.mp3': 'x' };
  const config = { markdown: { math: true, emoji: true } };
  expect(await render(text, { config, files })).toMatchObject({ gemini, gopher, problems: [] });
});
