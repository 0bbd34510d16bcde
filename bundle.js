// Compiles src/ into three files in dist/, because loading a hundred modules takes longer than a small rebuild.
// esbuild runs as WebAssembly here, so that it needs no binary for the user's system.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild-wasm';

// These are on the path of every build. The other dependencies load from node_modules when they are used.
const INLINED = ['entities', 'eta', 'get-east-asian-width', 'github-slugger', 'htmlparser2', 'valibot'];

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
  logLevel: 'warning',
};
await build({ ...common, entryPoints: ['src/index.ts'], format: 'esm' });
const { metafile } = await build({
  ...common,
  entryPoints: { cli: 'src/cli/main.ts', worker: 'src/build/worker.ts' },
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: "'use strict';\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  metafile: true,
});

const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = [...folders].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
});
writeFileSync('dist/LICENSES.txt', notices.join('\n\n'));
