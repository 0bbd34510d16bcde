import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { REPOSITORY } from './support/site.ts';

const sources = readdirSync(`${REPOSITORY}/src`, { recursive: true }).filter((name) => name.endsWith('.ts'));
const importsOf = (name, pattern) =>
  [...readFileSync(`${REPOSITORY}/src/${name}`, 'utf8').matchAll(pattern)].map(([, path]) =>
    posix.join(posix.dirname(name), path),
  );
const ANY_IMPORT = /(?:from |import\()'(\.[^']+)'/g;
const VALUE_IMPORT = /(?:^(?:import|export) (?!type )[^;]*?from |import\()'(\.[^']+)'/gm;

// Code in a folder may run only code of the folders before it.
const LAYERS =
  'text files sources markup config metadata site plugins features load protocols links render output build deploy scaffold check preview import cli'.split(
    ' ',
  );

test('imports run one way between the folders', () => {
  const layerOf = (name) => (name === 'index.ts' ? Infinity : LAYERS.indexOf(name.split('/')[0]));
  const upward = sources.flatMap((name) =>
    importsOf(name, VALUE_IMPORT)
      .filter((other) => layerOf(other) > layerOf(name))
      .map((other) => `${name} -> ${other}`),
  );
  expect(upward).toEqual([]);
  expect(sources.filter((name) => name.includes('/') && layerOf(name) === -1)).toEqual([]);
});

test('no protocol imports another', () => {
  const protocolOf = (name) => /^protocols\/(\w+)\//.exec(name)?.[1];
  const crossing = sources
    .filter(protocolOf)
    .flatMap((name) =>
      importsOf(name, ANY_IMPORT).filter((other) => protocolOf(other) && protocolOf(other) !== protocolOf(name)),
    );
  expect(crossing).toEqual([]);
});
