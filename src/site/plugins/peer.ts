import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../base/package.ts';
import { codeOf, fail } from '../../base/problems.ts';

/** Finds a file of an optional package in the site's node_modules, or else beside Triptych. */
export function resolvePeer(root: string, name: string, purpose: string): string {
  for (const folder of [root, PACKAGE_ROOT]) {
    try {
      return createRequire(join(folder, 'package.json')).resolve(name);
    } catch (error) {
      if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  const packageName = /^(?:@[^/]+\/)?[^/]+/.exec(name)?.[0];
  return fail(`${purpose} needs the package ${packageName}`, {
    fix: `Run this in the site's folder: npm install ${packageName}`,
  });
}

export function requirePeer<Module>(root: string, name: string, purpose: string): Module {
  return createRequire(join(root, 'package.json'))(resolvePeer(root, name, purpose)) as Module;
}
