// Reads ~/.ssh/config on a machine that has no OpenSSH to ask.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { parse } from 'ssh-config';
import { expandHome } from '../../base/files/paths.ts';
import { messageOf } from '../../base/problems.ts';
import { StoreError } from '../store/store.ts';

const MAX_INCLUDE_DEPTH = 8;

function filesMatching(pattern: string): string[] {
  const names = existsSync(dirname(pattern)) ? readdirSync(dirname(pattern)).sort() : [];
  return names.filter((name) => picomatch.isMatch(name, basename(pattern))).map((name) => join(dirname(pattern), name));
}

export function readOptions(config: string, host: string, user: string | undefined): Record<string, string[]> {
  const compute = (lines: string[]): Record<string, string | string[]> =>
    parse(lines.join('\n')).compute({ Host: host, User: user }, { ignoreCase: true });
  const lines: string[] = [];

  function add(file: string, depth: number): void {
    if (depth > MAX_INCLUDE_DEPTH || !existsSync(file)) return;
    for (const line of readFileSync(file, 'utf8').split(/\r?\n/)) {
      const patterns = /^\s*Include[\s=]+(.*)/i.exec(line)?.[1]?.match(/[^\s"]+/g);
      if (!patterns) lines.push(line);
      // An Include counts only in a section that applies, which a made-up option in its place reveals.
      if (!patterns || !compute([...lines, 'Applies yes']).applies) continue;
      for (const included of patterns.flatMap((one) => filesMatching(resolve(dirname(config), expandHome(one))))) {
        add(included, depth + 1);
        lines.push('Host *');
      }
    }
  }

  try {
    add(config, 0);
    return Object.fromEntries(Object.entries(compute(lines)).map(([name, value]) => [name, [value].flat()]));
  } catch (error) {
    throw new StoreError('permanent', `~/.ssh/config cannot be read: ${messageOf(error)}`, 'Mend it.');
  }
}
