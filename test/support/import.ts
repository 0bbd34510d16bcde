import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { build } from '../../src/index.ts';
import { snapshot, temporaryFolder, triptych, writeFiles } from './site.ts';

export const dated = (title, more = '', body = 'Text.') =>
  `---\ntitle: ${title}\ndate: 2020-01-02\n${more}\n---\n${body}`;

/** Every file or passage that must stay private holds the word SECRET. */
export async function imported(files, { from = '.', flags = () => [], status = 0 } = {}) {
  const [old, root] = [temporaryFolder(), temporaryFolder()];
  writeFiles(old, files);
  const result = await triptych(['import', join(old, from), root, ...flags(old)]);
  expect(result.status, result.stderr).toBe(status);
  await build({ root });
  const output = snapshot(join(root, 'output'));
  expect(
    Object.entries(output)
      .filter((file) => file.join().includes('SECRET'))
      .map(([name]) => name),
  ).toEqual([]);
  expect(Object.keys(output)).toEqual(expect.arrayContaining(['gemini/index.gmi', 'gopher/gophermap']));
  return { root, output, report: result.stdout, read: (name) => readFileSync(join(root, name), 'utf8') };
}
