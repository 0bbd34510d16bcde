import { resolve } from 'node:path';
import { isRecord } from '../base/text/json.ts';
import { evaluateConfig } from '../site/config/evaluate.ts';
import { listSite, themeFolder } from '../site/listing.ts';
import { refuseUnsafeOutput } from './output/guard.ts';
import { withLock } from './output/lock.ts';
import { removeWritten } from './output/publish.ts';
import { isInTree, readRecord, writeRecord } from './output/record.ts';
import { clearStaging } from './output/staging.ts';

/** Removes the files that builds wrote, and gives their number. The entries need not be valid for this. */
export async function clean(folder = '.'): Promise<number> {
  const root = resolve(folder);
  const { exported } = await evaluateConfig(root);
  const { output: named, theme } = isRecord(exported) ? exported : ({} as Record<string, unknown>);
  const output = resolve(root, typeof named === 'string' ? named : 'output');
  const sources = { root, ...listSite(root, typeof theme === 'string' ? themeFolder(root, theme) : undefined) };
  refuseUnsafeOutput(sources, output);
  return withLock(output, async () => {
    const written = readRecord(output).filter(isInTree);
    clearStaging(output);
    const removed = removeWritten(sources, output, written);
    writeRecord(output, []);
    return removed;
  });
}
