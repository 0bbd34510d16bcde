import type { Command, Flag } from './command.ts';

export const COMMON_FLAGS: Record<string, Flag> = {
  root: { value: 'DIR', help: "the site's folder (default: the working folder)" },
  help: { help: 'show this help' },
};

const drafts: Flag = { help: 'include drafts' };
const json: Flag = { help: 'print the result as JSON' };
const strict: Flag = { help: 'treat warnings, such as broken links, as errors' };

export const COMMANDS: Record<string, Command> = {
  build: {
    summary: 'Write the site into output/',
    operands: [],
    flags: { drafts, strict },
    examples: ['build', 'build --strict --root ~/notes'],
    load: () => import('./commands/build.ts'),
  },
  deploy: {
    summary: 'Build, then send what changed to the named targets, or to all',
    operands: ['[TARGET...]'],
    flags: {
      'dry-run': { help: 'show the plan, and write nothing' },
      verify: { help: 'compare with what is really there, and repair it' },
      force: { help: 'send every file' },
      'allow-deletes': { help: 'allow deleting more than a third of the site' },
      strict,
      json,
    },
    examples: ['deploy --dry-run', 'deploy web capsule', 'deploy --verify'],
    load: () => import('./commands/deploy.ts'),
  },
  clean: {
    summary: 'Remove the files that builds wrote, and no others',
    operands: [],
    flags: {},
    examples: ['clean'],
    load: () => import('./commands/clean.ts'),
  },
};
