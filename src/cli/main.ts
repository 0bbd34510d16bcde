import { parseArgs } from 'node:util';
import { packageVersion } from '../base/package.ts';
import { codeOf, problemsOf } from '../base/problems.ts';
import { suggestion } from '../base/text/suggest.ts';
import { type Command, type Flag, type Invocation, UsageError } from './commands/command.ts';
import { COMMANDS, COMMON_FLAGS } from './commands.ts';
import { commandHelp, generalHelp } from './help.ts';
import { say, setVerbose, showProblems } from './terminal/print.ts';

function parse(args: string[], flags: Record<string, Flag>): ReturnType<typeof parseArgs> {
  const types = Object.entries(flags).map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' }]);
  const options = { ...Object.fromEntries(types), help: { type: 'boolean', short: 'h' } };
  return parseArgs({ args, options, strict: false, allowPositionals: true });
}

function invocationOf(args: string[], command: Command): Invocation {
  const flags = { ...command.flags, ...COMMON_FLAGS };
  const { values, positionals } = parse(args, flags);
  for (const [name, value] of Object.entries(values)) {
    const flag = Object.hasOwn(flags, name) ? flags[name] : undefined;
    const known = Object.keys(flags).map((one) => `--${one}`);
    if (!flag) throw new UsageError(`there is no option --${name}. ${suggestion(`--${name}`, known)}`);
    const lacksValue = typeof value !== 'string' || value === '' || value.startsWith('--');
    if (flag.value && lacksValue) throw new UsageError(`--${name} needs a value: --${name} ${flag.value}`);
    if (!flag.value && value !== true) throw new UsageError(`--${name} takes no value`);
  }
  const operands = positionals.slice(1);
  const missing = command.operands.filter((name) => !name.startsWith('['))[operands.length];
  if (missing) throw new UsageError(`${missing} is missing`);
  const surplus = command.operands.at(-1)?.includes('...') ? undefined : operands[command.operands.length];
  if (surplus !== undefined)
    throw new UsageError(`"${surplus}" is one argument too many. Put quotes around words that belong together`);
  const number: Invocation['number'] = (name, usual, least, most) => {
    const given = Number(values[name] ?? usual);
    if (Number.isInteger(given) && given >= least && given <= most) return given;
    throw new UsageError(`--${name} takes a whole number from ${least} to ${most}`);
  };
  return {
    operands,
    number,
    has: (name) => values[name] === true,
    value: (name) => values[name] as string | undefined,
  };
}

async function dispatch(args: string[]): Promise<number> {
  const { values, positionals } = parse(args, COMMON_FLAGS);
  const asksForHelp = positionals[0] === 'help';
  const name = positionals[asksForHelp ? 1 : 0];
  if (name === undefined) {
    say(values.version ? packageVersion() : generalHelp());
    return values.version || values.help || asksForHelp ? 0 : 2;
  }
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) throw new UsageError(`there is no command "${name}". ${suggestion(name, Object.keys(COMMANDS))}`);
  if (values.help || asksForHelp) {
    say(commandHelp(name, command));
    return 0;
  }
  const invocation = invocationOf(args, command);
  setVerbose(invocation.has('verbose'));
  return (await command.load())(invocation);
}

/** Gives the exit status: 0 done, 1 failed, 2 wrong usage. */
export async function main(args: string[]): Promise<number> {
  // A reader that leaves early, as `head` does, is no reason to stop halfway.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (codeOf(error) !== 'EPIPE') throw error;
    });
  }
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof UsageError) {
      showProblems([{ severity: 'error', message: error.message, fix: 'Add --help for the usage.' }]);
      return 2;
    }
    const problems = problemsOf(error);
    if (!problems) throw error;
    showProblems(problems);
    if (args.includes('--json')) say(JSON.stringify({ ok: false, problems }, null, 2));
    return 1;
  }
}

/** What a worker thread runs in place of `main`. */
export async function assistBuild(): Promise<void> {
  await (await import('../build/threads/worker.ts')).work();
}
