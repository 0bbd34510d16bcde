// Holds docs/configuration.md to the keys and defaults that the code has.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { checkSettings } from '../../src/site/config/settings-schema.ts';
import { REPOSITORY, SETTINGS } from '../support/site.ts';

const rowsOf = (text) =>
  [...text.matchAll(/^\| (`.*?) \| (.*?) \|/gm)].flatMap(([, keys, usual]) =>
    keys.match(/[\w.]+/g).map((key) => [key, usual]),
  );
const [ofSite, ofEntries] = readFileSync(`${REPOSITORY}/docs/configuration.md`, 'utf8')
  .split(/^## (?:Entries|Addresses)/m)
  .map(rowsOf);
// Their insides are the user's own, or are described elsewhere.
const WHOLE = /^(posts|pages|plugins|words|dateFormat|copies|date|updated|permalink|redirectFrom|feedId)$/;

/** The types have the schema's keys: site/config/agreement.ts fails the type check otherwise. */
function keysOf(name) {
  const file = `${REPOSITORY}/src/site/config/types.ts`;
  const program = ts.createProgram([file], {
    strict: true,
    types: [],
    lib: ['lib.es5.d.ts'],
    module: ts.ModuleKind.NodeNext,
  });
  const checker = program.getTypeChecker();
  const keysIn = (whole, path) => {
    const parts = (whole.isUnion() ? whole.types : [whole]).map((type) =>
      checker.isArrayType(type) ? type.getNumberIndexType() : type,
    );
    const keys = parts
      .filter((type) => type.flags & ts.TypeFlags.Object && !WHOLE.test(path.at(-1)))
      .flatMap((type) => {
        const named = type.getStringIndexType();
        if (named) return keysIn(named, [...path, 'NAME']).filter((key) => !key.endsWith('NAME'));
        const isPerTree = type.getProperty('gopher') && path.length > 0;
        return type
          .getProperties()
          .flatMap((one) => keysIn(checker.getTypeOfSymbol(one), [...path, isPerTree ? 'TREE' : one.name]));
      });
    return keys.length > 0 ? keys : [path.join('.')];
  };
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return [...new Set(keysIn(checker.getDeclaredTypeOfSymbol(exported.find((one) => one.name === name)), []))].sort();
}

test('every key has a row, and every row a key', () => {
  expect(ofSite.map(([key]) => key).sort()).toEqual([...keysOf('SiteConfig'), 'menu'].sort());
  expect(ofEntries.map(([key]) => key).sort()).toEqual(
    [...new Set([...keysOf('PostConfig'), ...keysOf('PageConfig')])].sort(),
  );
});

test('each default that is given as code is the real one', () => {
  const settings = checkSettings(SETTINGS, []);
  const written = ofSite.filter(([, usual]) => /^`[^`]+`$/.test(usual));
  expect(written.length).toBeGreaterThan(30);
  for (const [key, usual] of written) {
    const value = key
      .replace('TREE', 'gopher')
      .split('.')
      .reduce((parent, name) => parent[name], settings);
    expect(value, key).toEqual(JSON.parse(usual.slice(1, -1).replaceAll("'", '"')));
  }
});
