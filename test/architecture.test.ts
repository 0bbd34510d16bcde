import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from './support/site.ts';

const sources = readdirSync(`${REPOSITORY}/src`, { recursive: true }).filter((name) => name.endsWith('.ts'));
/** Every import of one source by another, those of types too. */
const imports = sources.flatMap((name) =>
  [...readFileSync(`${REPOSITORY}/src/${name}`, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, path]) => [
    name,
    posix.join(posix.dirname(name), path),
  ]),
);

// A folder may import only those on later lines.
const LAYERS = [
  ['index.ts', 'cli'],
  ['import'],
  ['deploy', 'preview', 'check', 'scaffold'],
  ['build'],
  ['render'],
  ['load'],
  ['protocols', 'features'],
  ['site'],
  ['document'],
  ['base'],
];
const topOf = (name) => name.split('/')[0];

/** What is left of a graph once all that leads nowhere is peeled off. */
function circlesIn(edges) {
  const starts = new Set(edges.map(([from]) => from));
  const ends = new Set(edges.map(([, to]) => to));
  const kept = edges.filter(([from, to]) => from !== to && starts.has(to) && ends.has(from));
  return kept.length < edges.length ? circlesIn(kept) : [...new Set(kept.map((edge) => edge.join(' -> ')))];
}

test('src/ holds the layers and nothing else', () => {
  expect(readdirSync(`${REPOSITORY}/src`).sort()).toEqual(LAYERS.flat().sort());
});

test('imports run down the layers', () => {
  const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(topOf(name)));
  expect(imports.filter(([from, to]) => topOf(from) !== topOf(to) && layerOf(to) <= layerOf(from))).toEqual([]);
});

test('no files, and no folders, form a circle', () => {
  expect(
    circlesIn([
      ['a', 'b'],
      ['b', 'a'],
      ['b', 'c'],
    ]),
  ).toEqual(['a -> b', 'b -> a']);
  expect(circlesIn(imports)).toEqual([]);
  expect(circlesIn(imports.map((edge) => edge.map(posix.dirname)))).toEqual([]);
});

test('no protocol imports another, and preview/ and check/ know none by name', () => {
  const protocolOf = (name) => /^protocols\/(?!common)(\w+)\//.exec(name)?.[1];
  const mustNotKnow = (from, to) =>
    protocolOf(from) ? protocolOf(from) !== protocolOf(to) : /^(check|preview)\//.test(from);
  expect(imports.filter(([from, to]) => protocolOf(to) && mustNotKnow(from, to))).toEqual([]);
});
