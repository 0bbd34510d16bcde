import type { Command, Flag } from './command.ts';

export const COMMON_FLAGS: Record<string, Flag> = {
  root: { value: 'DIR', help: "the site's folder (default: the working folder)" },
  help: { help: 'show this help' },
};

const drafts: Flag = { help: 'include drafts' };
const strict: Flag = { help: 'treat warnings, such as broken links, as errors' };

export const COMMANDS: Record<string, Command> = {
  build: {
    summary: 'Write the site into output/',
    operands: [],
    flags: { drafts, strict },
    examples: ['build', 'build --strict --root ~/notes'],
    load: () => import('./commands/build.ts'),
  },
  clean: {
    summary: 'Remove the files that builds wrote, and no others',
    operands: [],
    flags: {},
    examples: ['clean'],
    load: () => import('./commands/clean.ts'),
  },
};
