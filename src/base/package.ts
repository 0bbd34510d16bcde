import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

/** The folder of this copy of Triptych, with a final slash. This file runs from dist/, or in tests from src/base/. */
export const PACKAGE_ROOT: string = fileURLToPath(
  new URL(import.meta.url.endsWith('.ts') ? '../..' : '..', import.meta.url),
);

/** It holds all the code that renders, so it also tells one version of that code from another. */
export const BUNDLE_FILE = `${PACKAGE_ROOT}dist/cli.cjs`;

export const WORKER_FILE = `${PACKAGE_ROOT}bin/worker.cjs`;

/** Loads a dependency at the moment of need, so that a run pays only for what it uses. */
export const requirePackage: <Module>(name: string) => Module = createRequire(import.meta.url);

/** The same, for the dependencies that bundle.js makes one file of. */
export function requireBundled<Module>(name: 'feed' | 'htmlparser2' | 'micromark' | 'satteri'): Module {
  return requirePackage(`${PACKAGE_ROOT}dist/packages/${name}.cjs`);
}

export const resolvePackage: (name: string) => string = createRequire(import.meta.url).resolve;

export function packageVersion(): string {
  return (JSON.parse(readFileSync(`${PACKAGE_ROOT}package.json`, 'utf8')) as { version: string }).version;
}
