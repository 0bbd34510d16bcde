// Compiles src/ into a few files in dist/, because loading a hundred modules takes longer than a small rebuild.
// esbuild runs as WebAssembly here, so that it needs no binary for the user's system.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild-wasm';

// These are on the path of every build.
const INLINED = ['eta', 'get-east-asian-width', 'github-slugger', 'valibot'];
// Many builds need these, so each gets a bundle in dist/packages/. The rest load from node_modules.
const BUNDLED_APART = {
  htmlparser2: "export { Parser } from 'htmlparser2';",
  feed: "export { Feed } from 'feed';",
  micromark: `export { fromMarkdown } from 'mdast-util-from-markdown';
    export { gfm } from 'micromark-extension-gfm';
    export { gfmFromMarkdown } from 'mdast-util-gfm';
    export { defList } from 'micromark-extension-definition-list';
    export { defListFromMarkdown } from 'mdast-util-definition-list';
    export { cjkFriendlyExtension } from 'micromark-extension-cjk-friendly';
    export { gfmStrikethroughCjkFriendly } from 'micromark-extension-cjk-friendly-gfm-strikethrough';`,
  ...(existsSync('node_modules/satteri') && { satteri: "export { markdownToMdast } from 'satteri';" }),
};

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const external = Object.keys(dependencies).filter((name) => !INLINED.includes(name));
const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

/** `home` is code for the file that the bundle takes itself to be. */
function script(outfile, options, home = '__filename') {
  return build({
    ...common,
    outfile,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: `'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(${home}).href;` },
    metafile: true,
    ...options,
  });
}

// `build` is the command that writers wait for, and it starts sooner from a bundle that holds no other.
const withoutOtherCommands = {
  name: 'without-other-commands',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/commands\// }, ({ path, kind }) =>
      kind === 'dynamic-import' && path !== './commands/build.ts' ? { external: true } : undefined,
    );
  },
};

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
  });
  writeFileSync('dist/LICENSES.txt', notices.join('\n\n'));
}

rmSync('dist', { recursive: true, force: true });
await build({ ...common, external, entryPoints: ['src/index.ts'], outdir: 'dist', format: 'esm' });
const program = { external, entryPoints: ['src/cli/main.ts'] };
const results = [await script('dist/cli.cjs', program)];
await script('dist/build.cjs', { ...program, minifyWhitespace: true, lineLimit: 200, plugins: [withoutOtherCommands] });
for (const [name, contents] of Object.entries(BUNDLED_APART)) {
  // satteri looks for its binary from its own folder. The two must match, so package.json names an exact version.
  const home = `require.resolve('${name}')`;
  const stdin = { contents, resolveDir: '.' };
  results.push(
    await script(
      `dist/packages/${name}.cjs`,
      { stdin, minify: true, lineLimit: 200 },
      name === 'satteri' ? home : undefined,
    ),
  );
}
writeLicences(
  results.flatMap(({ metafile }) => Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs))),
);
