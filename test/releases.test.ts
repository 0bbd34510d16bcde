// Holds today's code to what each release gave programs and sites. docs/architecture.md says how to add a release.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportedDeclarations, typeErrors } from './support/declarations.ts';
import { REPOSITORY, snapshot, temporaryFolder, triptych, writeFiles } from './support/site.ts';

const RELEASES = join(REPOSITORY, 'test/fixtures/releases');

/** Each place in a JSON value with its type, such as `.targets[].name: string`. */
function shapeOf(value, path = '') {
  if (value === null || typeof value !== 'object') return [`${path}: ${value === null ? 'null' : typeof value}`];
  const isList = Array.isArray(value);
  const inner = Object.entries(value).flatMap(([key, item]) => shapeOf(item, isList ? `${path}[]` : `${path}.${key}`));
  return [...new Set([`${path}: ${isList ? 'list' : 'object'}`, ...inner])];
}

describe.each(readdirSync(RELEASES))('release %s', (release) => {
  const folder = join(RELEASES, release);

  /** A record is written once, by the release that it is named for. */
  function recorded(name, make) {
    const file = join(folder, name);
    if (process.env.PIN_RELEASE === release && !existsSync(file)) writeFileSync(file, make());
    return readFileSync(file, 'utf8');
  }
  const recordedJson = (name, value) => JSON.parse(recorded(name, () => `${JSON.stringify(value, null, 1)}\n`));

  function copyOfSite() {
    const root = temporaryFolder();
    cpSync(join(folder, 'site'), root, { recursive: true });
    return { root, cli: (command) => triptych([...command.split(' '), '--root', root]) };
  }

  test('its program type-checks', () => {
    expect(typeErrors(join(folder, 'program.ts'))).toEqual([]);
  });

  test('each exported type has all its keys, and can be read and given as before', () => {
    const declarations = recorded('types.d.ts', exportedDeclarations);
    const claims = /^export type \{ (.*) \}/m
      .exec(declarations)[1]
      .split(', ')
      .flatMap((name) => {
        const [then, now] = ['Then', 'Now'].map(
          (module) => `${/^[a-z]/.test(name) ? 'typeof ' : ''}${module}.${name}${name === 'PerTree' ? '<string>' : ''}`,
        );
        const isGiven = /Config$|Options$|Output$|^(?:Plugin|Format|Problem)$/.test(name);
        const keys = `Fits<Keys<${now}>, Keys<${then}>>`;
        return [keys, isGiven ? `Fits<${then}, ${now}>` : `Fits<${now}, ${then}>`];
      });
    const program = `import type * as Now from 'triptych';
      import type * as Then from './types.d.ts';
      type Fits<Given extends Wanted, Wanted> = Given;
      type Keys<Type> = Type extends Function | string | number | boolean | undefined
        ? unknown : { [Key in keyof Type]-?: Keys<Type[Key]> };
      export type Claims = [${claims.join(',\n')}];`;
    expect(typeErrors(join(folder, 'claims.ts'), program)).toEqual([]);
  });

  test('its awkward texts pass --strict, at the same addresses', async () => {
    const { root, cli } = copyOfSite();
    expect(await cli('deploy --strict')).toMatchObject({ status: 0 });
    const files = Object.keys(snapshot(join(root, 'output')));
    expect(files).toEqual(expect.arrayContaining(recordedJson('addresses.json', files)));
  });

  test('a plugin sees what it saw', async () => {
    const { root, cli } = copyOfSite();
    await cli('build');
    const seen = JSON.parse(readFileSync(join(root, 'output/gemini/seen.json'), 'utf8'));
    expect(seen).toMatchObject(recordedJson('plugin.json', seen));
  });

  test('all JSON output keeps its fields and their types', async () => {
    const { root, cli } = copyOfSite();
    const shapes = {};
    const note = async (label, command = label) => {
      shapes[label] = shapeOf(JSON.parse((await cli(command)).stdout));
    };
    writeFiles(root, { 'web/plain.txt': 'Not ours.', 'data/found/2026-01-05-dead.md': '[Dead](gone.md)' });
    for (const command of ['inspect', 'inspect watched', 'inspect found/dead', 'check --json']) await note(command);
    await note('deploy --dry-run --json');
    await note('deploy --json');
    await note('a failed build', 'deploy --strict --json');
    writeFiles(root, { 'data/found/2026-01-05-dead.md': '---\ndraft: true\n---' });
    await note('a deletion', 'deploy --json');
    writeFiles(root, { 'web/.triptych-manifest.json': '{ "version": 99 }' });
    await note('a failed target', 'deploy --json');
    for (const [label, shape] of Object.entries(recordedJson('shapes.json', shapes)))
      expect(shapes[label], label).toEqual(expect.arrayContaining(shape));
  });
});
