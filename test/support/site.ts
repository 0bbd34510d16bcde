import { execFile } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { build } from '../../src/index.ts';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(REPOSITORY, 'bin/triptych.cjs');

export const SETTINGS = {
  title: 'Notes',
  author: 'The webmaster',
  url: 'https://example.org/~u/',
  gemini: { url: 'gemini://example.org/~u/' },
  gopher: { url: 'gopher://example.org/1/~u/' },
};

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'triptych-'));
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** Every file below a folder, with each byte as one character. */
export function snapshot(folder) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }).sort() : [];
  const files = names.filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

export function run(program, args, options = {}) {
  return new Promise((resolve) => {
    const env = { ...process.env, ...options.env };
    const child = execFile(program, args, { maxBuffer: 1 << 28, ...options, env }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.end();
  });
}

export const triptych = (args, options) => run(process.execPath, [COMMAND, ...args], options);

export const post = (id, fields = {}) => ({ id, title: `Post ${id}`, date: '2026-01-31', ...fields });

/** A site in a temporary folder. `code` is added to the configuration as it stands, for functions. */
export function makeSite(config = {}, files = {}, code = '') {
  const root = temporaryFolder();
  const site = {
    root,
    path: (name) => join(root, name),
    write: (more) => writeFiles(root, more),
    configure(changed, changedCode = code) {
      const json = JSON.stringify({ ...SETTINGS, ...changed }, null, 2);
      site.write({ 'data/articles.ts': `export default ${json.slice(0, -2)},\n${changedCode}\n};\n` });
      const texts = new Set(
        readdirSync(site.path('data'), { recursive: true }).map((name) => name.normalize().replace(/\.\w+$/, '')),
      );
      for (const { id, source } of [...(changed.posts ?? []), ...(changed.pages ?? [])]) {
        if (!source && !id.includes('..') && !texts.has(id)) site.write({ [`data/${id}.md`]: `Text of ${id}.\n` });
      }
    },
    build: (options = {}) => build({ root, ...options }),
    /** The problems of a build that must fail. */
    errors: (options = {}) =>
      site.build(options).then(
        () => Promise.reject(new Error('the build succeeded')),
        (error) => error.problems ?? Promise.reject(error),
      ),
    cli: (args, options) => triptych([...args, '--root', root], options),
    read: (name) => readFileSync(join(root, 'output', name), 'utf8'),
    has: (name) => existsSync(join(root, 'output', name)),
    output: () => snapshot(join(root, 'output')),
  };
  site.write(files);
  site.configure(config);
  return site;
}

const BARE_TEMPLATES = Object.fromEntries(
  ['html', 'gemini', 'gopher'].map((tree) => [`templates/${tree}/post.eta`, '<%~ it.content %>']),
);

/** One text as each tree renders it, without the page around it. */
export async function render(text, { config = {}, files = {}, extension = 'md' } = {}) {
  const posts = [post('a'), ...(config.posts ?? [])];
  const site = makeSite({ ...config, posts }, { ...BARE_TEMPLATES, [`data/a.${extension}`]: text, ...files });
  const { problems } = await site.build();
  const [html, gemini, gopher] = ['html/2026-01-31-a.html', 'gemini/articles/a.gmi', 'gopher/article-a.txt'].map(
    (name) => site.read(name).trimEnd(),
  );
  return { site, problems, html, gemini, gopher };
}
