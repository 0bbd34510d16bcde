import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_TEXT_BYTES } from '../base/files/read-text.ts';
import { requirePackage } from '../base/package.ts';
import { codeOf, fail } from '../base/problems.ts';
import { decodeText } from '../base/text/decode.ts';

const TIME_LIMIT_MS = 120_000;

export interface Conversion {
  name: string;
  command: string[];
  /** The folder to run in. */
  root: string;
  /** The source's path from there. It starts with `data/`, so no program takes it for an option. */
  file: string;
  text: string;
}

/** Runs a converter, without a shell, and gives its HTML. */
export function convert({ name, command, root, file, text }: Conversion): string {
  const { spawnSync } = requirePackage<typeof import('node:child_process')>('node:child_process');
  const uses = (placeholder: string): boolean => command.some((word) => word.includes(placeholder));
  const scratch = uses('%OUT') ? mkdtempSync(join(tmpdir(), 'triptych-')) : undefined;
  const outFile = join(scratch ?? '', 'converted.html');
  const [program = '', ...args] = command.map((word) =>
    word.replace(/%IN|%OUT/g, (found) => (found === '%IN' ? file : outFile)),
  );
  try {
    const input = uses('%IN') ? '' : text;
    const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
      cwd: root,
      input,
      timeout: TIME_LIMIT_MS,
      maxBuffer: 4 * MAX_TEXT_BYTES,
    });
    if (codeOf(error) === 'ENOENT')
      fail(`the converter "${name}" needs ${program}, which is not installed`, {
        file,
        fix: 'Install it, or correct the command.',
      });
    if (status !== 0) {
      const said = `${stderr ?? ''}`.trim().slice(-2000) || `${stdout ?? ''}`.trim().slice(-500);
      const how = error && codeOf(error) !== 'EPIPE' ? error.message : (signal ?? `status ${status}`);
      fail(`the converter "${name}" failed (${how})${said && `: ${said}`}`, {
        file,
        fix: `Try it yourself: ${[program, ...args].join(' ')}`,
      });
    }
    if (scratch && !existsSync(outFile))
      fail(`the converter "${name}" wrote nothing to %OUT`, {
        file,
        fix: 'If it prints its HTML, take %OUT out of the command.',
      });
    return decodeText(scratch ? readFileSync(outFile) : stdout, file);
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}
