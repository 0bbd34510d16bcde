// Compiles src/ into a few files in dist/, because loading a hundred modules takes longer than a small rebuild.
// esbuild runs as WebAssembly here, so that it needs no binary for the user's system.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild-wasm';

// These are on the path of every build.
const INLINED = ['eta', 'get-east-asian-width', 'github-slugger', 'valibot'];
// Many builds need these, so each gets a bundle in dist/packages/. The rest load from node_modules.
const BUNDLED_APART = {
  entities: "export { decodeHTML, decodeHTMLAttribute } from 'entities/decode';",
  feed: "export { Feed } from 'feed';",
  micromark: `export { fromMarkdown } from 'mdast-util-from-markdown';
    export { gfm } from 'micromark-extension-gfm';
    export { gfmFromMarkdown } from 'mdast-util-gfm';`,
  ...(existsSync('node_modules/satteri') && {
    satteri: `export { parseMdastWire } from './node_modules/satteri/index.js';
      export { featuresToNative } from './node_modules/satteri/dist/compile-options.js';`,
  }),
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

/** ASCII needs no decoding. esbuild escapes strings itself, but not regular expressions. */
function rewriteAsAscii(file) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/[^\0-\x7f]/g, escaped));
}

const SAMPLE_TEXT = `## A bit of “everything” 🦀

A [link](b.md), [another][one], a note[^1] and ![a picture](missing.png), by @someone. ${'More words. '.repeat(9)}

[one]: https://example.org/a_(b)#c
[^1]: *Emphasis*, **strength** and \`code\`.

1. An item

   - [Within](/#it)

> - Quoted

    code

| A | ${'wide table '.repeat(9)} |
|---|--:|
| b | c |

<details><summary>Raw &amp; <b>HTML</b></summary><h3>With</h3><p><a href="b.md"><img src="c.png" alt="d"></a><br></p>
<ul><li><code>e</code></ul><table><tr><td>f</table><pre>g</pre><!-- h --></details>
`;

/** Has a small site built, to learn which functions a build needs. */
function writeBytecode() {
  const root = mkdtempSync(join(tmpdir(), 'triptych-'));
  const posts = ['a', 'b'].map((id) => ({ id, title: id, date: '2026-01-31', tags: ['tag'] }));
  const urls = {
    url: 'https://example.org/',
    gemini: { url: 'gemini://example.org/' },
    gopher: { url: 'gopher://example.org/' },
  };
  mkdirSync(`${root}/data`);
  writeFileSync(`${root}/data/articles.ts`, `export default ${JSON.stringify({ title: 'Sample', ...urls, posts })};`);
  writeFileSync(`${root}/data/a.md`, SAMPLE_TEXT);
  // Long enough to be given to satteri.
  writeFileSync(`${root}/data/b.md`, 'word '.repeat(30_000));
  // If it fails, Triptych only starts more slowly.
  spawnSync(process.execPath, ['-e', "require('./dist/start.cjs').saveBytecode(process.argv[1])", root]);
  rmSync(root, { recursive: true });
}

function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
  });
  writeFileSync('dist/LICENSES.txt', notices.join('\n\n'));
}

// V8 would take old bytecode for a new bundle of the same length.
rmSync('dist', { recursive: true, force: true });
await build({ ...common, external, entryPoints: ['src/index.ts'], outdir: 'dist', format: 'esm' });
await script('dist/start.cjs', { entryPoints: ['src/cli/start.ts'] });
const results = [await script('dist/cli.cjs', { external, entryPoints: ['src/cli/main.ts'] })];
for (const [name, contents] of Object.entries(BUNDLED_APART)) {
  // satteri looks for its binary from its own folder. The two must match, so package.json names an exact version.
  const home = `require.resolve('${name}')`;
  const stdin = { contents, resolveDir: '.' };
  results.push(await script(`dist/packages/${name}.cjs`, { stdin }, name === 'satteri' ? home : undefined));
}
writeLicences(
  results.flatMap(({ metafile }) => Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs))),
);
rewriteAsAscii('dist/cli.cjs');
writeBytecode();
