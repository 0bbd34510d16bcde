import type { Command } from './commands/command.ts';
import { COMMANDS, COMMON_FLAGS } from './commands.ts';

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

const examplesOf = (examples: string[]): string =>
  `Examples:\n${examples.map((line) => `  triptych ${line}`).join('\n')}`;

export function generalHelp(): string {
  const commands = Object.entries(COMMANDS);
  return [
    'Triptych publishes one list of posts as a website, a Gemini capsule and a Gopher hole.',
    'Usage: triptych COMMAND [OPTIONS]',
    columns(commands.map(([name, { operands, summary }]) => [[name, ...operands].join(' '), summary])),
    examplesOf(commands.slice(0, 6).flatMap(([, { examples }]) => examples.slice(0, 1))),
    '`triptych COMMAND --help` tells more, and `triptych --version` gives the version.',
  ].join('\n\n');
}

export function commandHelp(name: string, { summary, operands, flags, examples }: Command): string {
  const all = Object.entries({ ...flags, ...COMMON_FLAGS });
  return [
    `${summary}.`,
    `Usage: triptych ${[name, ...operands].join(' ')} [OPTIONS]`,
    columns(all.map(([flag, { value, help }]) => [value ? `--${flag} ${value}` : `--${flag}`, help])),
    examplesOf(examples),
  ].join('\n\n');
}
