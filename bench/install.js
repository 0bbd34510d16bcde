// Times a clone's first `make` beside release 1.1's, and a build with satteri's WebAssembly beside one with its binary.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, printMachine, printTable, remove, scratchFolder, timed } from './measure.js';
import { seededPosts, writeTriptychSite } from './posts.js';

const RUNS = 3;
const RELEASE_1_1 = '58ff7a3';
const REPOSITORY = fileURLToPath(new URL('..', import.meta.url));
const scratch = scratchFolder();
const site = join(scratch, 'site');

async function firstMake(name, commit, env = {}) {
  const cwd = join(scratch, name);
  remove(cwd);
  await timed(['git', 'clone', '--quiet', REPOSITORY, cwd]);
  await timed(['git', 'checkout', '--quiet', commit], { cwd });
  return timed(['make'], { cwd, env: { ...process.env, ...env } });
}

function coldBuild(name) {
  remove(join(site, 'output'), join(site, '.cache'));
  return timed([process.execPath, join(scratch, name, 'bin/triptych.cjs'), 'build'], { cwd: site });
}

/** The two take turns, so that a slow minute slows both. */
async function compare(label, measure, measurePeer) {
  const pairs = [];
  for (let run = 0; run < RUNS; run++) pairs.push([await measure(), await measurePeer()]);
  const [ours, peer] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  return [label, `${ours.toFixed(1)} s`, `${peer.toFixed(1)} s`, (ours / peer).toFixed(2)];
}

const rows = [['What', 'Measured', 'Beside', 'Ratio']];
rows.push(
  await compare(
    'first make, to 1.1',
    () => firstMake('now', 'HEAD'),
    () => firstMake('then', RELEASE_1_1),
  ),
);
const [ours, peer] = ['now', 'then'].map((name) =>
  Number.parseInt(execFileSync('du', ['-sm', join(scratch, name, 'node_modules')], { encoding: 'utf8' }), 10),
);
rows.push(['node_modules, to 1.1', `${ours} MB`, `${peer} MB`, (ours / peer).toFixed(2)]);

// npm then chooses packages as it would on a system that satteri has no binary for.
await firstMake('wasm', 'HEAD', { npm_config_os: 'openbsd' });
writeTriptychSite(site, seededPosts(750));
rows.push(
  await compare(
    '750 posts with WebAssembly, to the binary',
    () => coldBuild('wasm'),
    () => coldBuild('now'),
  ),
);
printTable(rows);
printMachine();
