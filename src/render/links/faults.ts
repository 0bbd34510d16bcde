// What can be wrong with a link, in the words of its warning.
import type { LinkTarget } from './targets.ts';

export type Fault = [cause: string, fix: string];

/** Editors write these for a pasted picture. They mean nothing to a reader, and often hold the writer's name. */
export const IS_ON_OWN_DISK = /^(?:file:|[a-z]:(?:[\\/]|%5C))/i;

export const FAULTS: Record<NonNullable<LinkTarget['fault']> | 'disk', Fault> = {
  unknown: [
    'leads to nothing in this site',
    'Correct the path, add the file to data/ or static/, or write a whole address.',
  ],
  ambiguous: ['could mean more than one entry', "Use the entry's id."],
  draft: ['leads to an entry that is not published', 'Publish that entry, or remove the link.'],
  unlisted: ['leads to a file that is kept private', 'Give a text an entry. Move any other file to static/.'],
  disk: [
    "leads to the writer's own disk, which no reader can reach",
    'Copy the file beside the text, and link to it by its name.',
  ],
};
