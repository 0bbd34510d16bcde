import type { Command, Flag } from './commands/command.ts';

export const COMMON_FLAGS: Record<string, Flag> = {
  root: { value: 'DIR', help: "the site's folder (default: the working folder)" },
  verbose: { help: 'show every warning, however many are alike' },
  help: { help: 'show this help' },
};

const drafts: Flag = { help: 'include drafts' };
const json: Flag = { help: 'print the result as JSON' };
const use: Flag = { value: 'GIT_URL', help: 'build the site with the Triptych there, and keep no copy in it' };
const strict: Flag = { help: 'treat warnings as errors' };

export const COMMANDS: Record<string, Command> = {
  init: {
    summary: 'Start a site in a folder, without overwriting anything',
    operands: ['DIR'],
    flags: { template: { value: 'SOURCE', help: 'start from a folder or a git URL' }, use },
    examples: ['init notes', 'init notes --template https://example.org/starter.git'],
    load: async () => (await import('./commands/scaffold.ts')).runInit,
  },
  new: {
    summary: 'Create a post, and list it in data/articles.ts',
    operands: ['TITLE'],
    flags: {
      tags: { value: 'A,B', help: 'its tags' },
      date: { value: 'DATE', help: 'its date (default: today)' },
      id: { value: 'ID', help: 'its id (default: made from the title)' },
      draft: { help: 'hold it back' },
      page: { help: 'make a page, not a post' },
      gemtext: { help: 'write it in gemtext, not Markdown' },
      note: { help: 'make a note: TITLE is its whole text, and it gets the time' },
    },
    examples: [
      'new "Second thoughts" --tags tea,travel',
      'new Contact --page --gemtext',
      'new --note "The kettle is on."',
    ],
    load: async () => (await import('./commands/scaffold.ts')).runNew,
  },
  serve: {
    summary: 'Preview the site, drafts included, on all three protocols',
    operands: [],
    flags: {
      follow: { help: 'send the browser to the post that you save' },
      host: { value: 'ADDRESS', help: 'listen there (default: 127.0.0.1, this machine only)' },
      'http-port': { value: 'PORT', help: 'default: 8080. 0 takes any free port' },
      'gemini-port': { value: 'PORT', help: 'default: 1965' },
      'gopher-port': { value: 'PORT', help: 'default: 7070' },
    },
    examples: ['serve --follow', 'serve --http-port 8081'],
    load: async () => (await import('./commands/serve.ts')).runServe,
  },
  check: {
    summary: 'Look for dead links and other faults, without writing anything',
    operands: [],
    flags: {
      external: { help: 'also try the links to other sites' },
      live: { help: 'also ask each tree’s address for a few files, and compare them with a build' },
      timeout: { value: 'SECONDS', help: 'how long each request may take (default: 10)' },
      drafts,
      strict,
      json,
    },
    examples: ['check', 'check --live', 'check --external --json'],
    load: async () => (await import('./commands/check.ts')).runCheck,
  },
  build: {
    summary: 'Write the site into output/',
    operands: [],
    flags: { drafts, strict },
    examples: ['build', 'build --strict --root ~/notes'],
    load: async () => (await import('./commands/build.ts')).runBuild,
  },
  deploy: {
    summary: 'Build, then send what changed to the named targets, or to all',
    operands: ['[TARGET...]'],
    flags: {
      'dry-run': { help: 'show the plan, and write nothing' },
      verify: { help: 'compare with what is really there, and repair it' },
      force: { help: 'send every file, even over another site' },
      'allow-deletes': { help: 'allow deleting more than a third of the site, or from a checkout that is behind' },
      strict,
      json,
    },
    examples: ['deploy --dry-run', 'deploy web capsule', 'deploy --verify'],
    load: async () => (await import('./commands/deploy.ts')).runDeploy,
  },
  import: {
    summary: 'Bring over another generator’s site, a WordPress export or a folder of texts',
    operands: ['OLD', 'NEW'],
    flags: {
      encoding: { value: 'NAME', help: 'the encoding of the texts that are not Unicode' },
      built: { value: 'DIR', help: 'the old generator’s output, to learn its addresses and feed ids from' },
    },
    examples: ['import ~/blog ~/notes --built ~/blog/public', 'import wordpress.xml ~/notes'],
    load: async () => (await import('./commands/import.ts')).runImport,
  },
  inspect: {
    summary: 'Print what the build sees of the site, or of one entry, as JSON',
    operands: ['[ID]'],
    flags: { drafts },
    examples: ['inspect', 'inspect hello'],
    load: async () => (await import('./commands/inspect.ts')).runInspect,
  },
  templates: {
    summary: 'Copy built-in templates into the site, to edit them',
    operands: ['[NAME...]'],
    flags: {},
    examples: ['templates html/layout style.css', 'templates gopher'],
    load: async () => (await import('./commands/scaffold.ts')).runTemplates,
  },
  upgrade: {
    summary: 'Make a site use this release of Triptych',
    operands: [],
    flags: { use },
    examples: ['upgrade --root ~/notes', 'upgrade --use https://example.org/triptych.git'],
    load: async () => (await import('./commands/scaffold.ts')).runUpgrade,
  },
  clean: {
    summary: 'Remove the files that builds wrote, and no others',
    operands: [],
    flags: {},
    examples: ['clean'],
    load: async () => (await import('./commands/clean.ts')).runClean,
  },
};
