// Times a first build of 16 photos of 12 megapixels, beside a script that has sharp decode each once on every core.
import { mkdirSync, symlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { measured, median, printMachine, printTable, remove, scratchFolder, TRIPTYCH, write } from './measure.js';
import { writeTriptychSite } from './posts.js';

const COUNTS = [16, 48];
const WIDTHS = [480, 640, 960, 1440];
const RUNS = 3;

const namesOf = (count) => Array.from({ length: count }, (_, at) => `photo-${at}.jpg`);

async function resizeAll(root, count) {
  const waiting = namesOf(count).values();
  const work = async () => {
    for (const name of waiting) {
      const largest = sharp(join(root, 'data', name))
        .rotate()
        .resize(Math.max(...WIDTHS));
      const { data, info } = await largest.raw().toBuffer({ resolveWithObject: true });
      const raw = { width: info.width, height: info.height, channels: info.channels };
      for (const width of WIDTHS)
        await sharp(data, { raw })
          .resize(width)
          .jpeg({ quality: 85 })
          .toFile(join(root, `${width}-${name}`));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

async function compare(count, photo) {
  const root = scratchFolder();
  const body = namesOf(count)
    .map((name) => `![A photo](${name})\n\nWords.\n`)
    .join('\n');
  writeTriptychSite(root, [{ id: 'trip', title: 'Trip', date: '2026-01-01', body }], { images: { resize: true } });
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(fileURLToPath(new URL('../node_modules/sharp', import.meta.url)), join(root, 'node_modules/sharp'));
  for (const name of namesOf(count)) write(join(root, 'data', name), photo);
  const [script, ours] = [[], []];
  for (let turn = 0; turn < RUNS; turn++) {
    script.push(await measured([process.execPath, fileURLToPath(import.meta.url), root, count]));
    remove(join(root, 'output'), join(root, '.cache'));
    ours.push(await measured([...TRIPTYCH, 'build'], { cwd: root }));
  }
  const [theirs, own] = [script, ours].map((runs) => median(runs.map(({ seconds }) => seconds)));
  const memory = median(ours.map(({ megabytes }) => megabytes));
  return [count, `${theirs.toFixed(2)} s`, `${own.toFixed(2)} s`, (own / theirs).toFixed(2), `${memory.toFixed(0)} MB`];
}

const [root, count] = process.argv.slice(2);
if (root) await resizeAll(root, Number(count));
else {
  const noise = { type: 'gaussian', mean: 128, sigma: 20 };
  const photo = await sharp({ create: { width: 4000, height: 3000, channels: 3, noise } })
    .jpeg()
    .toBuffer();
  const rows = [['Photos', 'Script', 'Build', 'Ratio', 'Memory']];
  for (const one of COUNTS) rows.push(await compare(one, photo));
  printTable(rows);
  printMachine();
}
