import { requirePackage } from '../../base/package.ts';

/** For clients that know only ASCII. It never adds a line or a tab, since those are a menu's syntax. */
export function inAscii(text: string): string {
  return text.replace(/[^\0-\x7f]+/g, (run) =>
    requirePackage<{ default(text: string): string }>('any-ascii')
      .default(run.normalize().replace(/[—―]/g, '--'))
      .replace(/[\0-\x1f]/g, ' '),
  );
}
