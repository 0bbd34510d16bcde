// Decides which file a template's name means, among a site's own and the built-in ones.

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Listing } from '../../base/files/listing.ts';
import { fail } from '../../base/problems.ts';
import type { Tree } from '../../site/config/trees.ts';
import { BUILT_IN_FOLDER, SLOTS } from '../../site/listing.ts';

// A site may have had a partial of the same name in templates/ before these were built in.
const ADDED_LATER = /^(?:(?:gemini|gopher)\/archive|html\/about-link)\.eta$/;

const isBuiltIn = (files: Listing, name: string): boolean =>
  files.get(name)?.startsWith(`${BUILT_IN_FOLDER}/`) === true;

/**
 * A site from before the slots may have a partial of the same name, which its own pages include, and which may not work
 * on other pages. Only the templates' text can tell that before any page is rendered.
 */
function isIncludedBySite(files: Listing, tree: Tree, slot: string): boolean {
  const including = new RegExp(String.raw`include\(\s*['"](?:[\w./]*/)?${slot}(?:\.eta)?['"]`);
  return [...files]
    .filter(([name]) => [tree, '.'].includes(posix.dirname(name)) && !isBuiltIn(files, name))
    .map(([, path]) => readFileSync(path, 'utf8'))
    .some((source) => including.test(source) && /\blayout\(/.test(source));
}

function lineThatNames(files: Listing, includer: string, name: string): number | undefined {
  const lines = readFileSync(files.get(includer) ?? '', 'utf8').split('\n');
  return lines.findIndex((line) => [...'\'"`'].some((quote) => line.includes(quote + name + quote))) + 1 || undefined;
}

/**
 * A name starts at the tree's folder, or else at templates/. With `./` or `../` it starts at the template that includes
 * it.
 * Gives nothing to a built-in layout for a slot that the site's pages include themselves, as it would show twice.
 */
export function findTemplate(
  files: Listing,
  tree: Tree,
  name: string,
  includer: string | undefined,
): string | undefined {
  const file = name.endsWith('.eta') ? name : `${name}.eta`;
  const folders = includer && name.startsWith('.') ? [posix.dirname(includer)] : [tree, ''];
  const candidates = folders.map((folder) => posix.join('.', folder, file));
  const [nearest, shared] = candidates.filter((candidate) => files.has(candidate));
  if (!nearest)
    return fail(`there is no template templates/${candidates[0]}`, {
      file: includer && `templates/${includer}`,
      line: includer ? lineThatNames(files, includer, name) : undefined,
      fix: 'Create it, or correct its name.',
    });
  const slot = SLOTS.find((one) => file === `${one}.eta`);
  const isForSite = includer !== undefined && !isBuiltIn(files, includer);
  const givesWay = isBuiltIn(files, nearest) && (slot || (isForSite && ADDED_LATER.test(nearest)));
  const found = (givesWay && shared) || nearest;
  const wouldShowTwice =
    slot && includer && !isForSite && !isBuiltIn(files, found) && isIncludedBySite(files, tree, slot);
  return wouldShowTwice ? undefined : found;
}
