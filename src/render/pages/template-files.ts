// Decides which file a template's name means, among a site's own and the built-in ones.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Listing } from '../../base/files/listing.ts';
import { PACKAGE_ROOT } from '../../base/package.ts';
import { fail } from '../../base/problems.ts';
import type { Tree } from '../../site/config/trees.ts';

// The built-in templates include these, which are empty until a site fills them.
const SLOT = /^(head|footer|after-post)\.eta$/;
// A site may have had a partial of the same name in templates/ before these were built in.
const ADDED_LATER = /^(?:(?:gemini|gopher)\/archive|html\/about-link)\.eta$/;

const isBuiltIn = (files: Listing, name: string): boolean =>
  files.get(name)?.startsWith(`${PACKAGE_ROOT}templates/`) === true;

/** Whether one of the site's own templates for this tree includes a slot inside a layout. */
function isIncludedBySite(files: Listing, tree: Tree, slot: string): boolean {
  const including = new RegExp(String.raw`include\(\s*['"](?:[\w./]*/)?${slot}(?:\.eta)?['"]`);
  return [...files]
    .filter(([name]) => [tree, '.'].includes(posix.dirname(name)) && !isBuiltIn(files, name))
    .map(([, path]) => readFileSync(path, 'utf8'))
    .some((source) => including.test(source) && /\blayout\(/.test(source));
}

function lineThatNames(files: Listing, user: string, name: string): number | undefined {
  const lines = readFileSync(files.get(user) ?? '', 'utf8').split('\n');
  return lines.findIndex((line) => [...'\'"`'].some((quote) => line.includes(quote + name + quote))) + 1 || undefined;
}

/**
 * A name starts at the tree's folder, or else at templates/. With `./` or `../` it starts at its user.
 * Gives nothing to a built-in layout for a slot that the site's pages include themselves, as it would show twice.
 */
export function findTemplate(files: Listing, tree: Tree, name: string, user: string | undefined): string | undefined {
  const file = name.endsWith('.eta') ? name : `${name}.eta`;
  const folders = user && name.startsWith('.') ? [posix.dirname(user)] : [tree, ''];
  const candidates = folders.map((folder) => posix.join('.', folder, file));
  const [nearest, shared] = candidates.filter((candidate) => files.has(candidate));
  if (!nearest)
    return fail(`there is no template templates/${candidates[0]}`, {
      file: user && `templates/${user}`,
      line: user ? lineThatNames(files, user, name) : undefined,
      fix: 'Create it, or correct its name.',
    });
  const slot = SLOT.exec(file)?.[1];
  const isForSite = user !== undefined && !isBuiltIn(files, user);
  const givesWay = isBuiltIn(files, nearest) && (slot || (isForSite && ADDED_LATER.test(nearest)));
  const found = (givesWay && shared) || nearest;
  const wouldShowTwice = slot && user && !isForSite && !isBuiltIn(files, found) && isIncludedBySite(files, tree, slot);
  return wouldShowTwice ? undefined : found;
}
