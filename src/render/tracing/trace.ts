import type { Tree } from '../../config/trees.ts';
import type { Problem } from '../../problems.ts';

/** A file that a tree holds only because something links to it. */
export interface Attachment {
  tree: Tree;
  path: string;
  /** Its path in the site. */
  file: string;
}

/** A question to `Facts`, with its answer. The jobs that ask the same share one. */
export type Read = readonly [question: string, answer: string];

/** What a job asked for and found while it ran. */
export interface Trace {
  reads: Read[];
  /** The texts that it read: each one's path in the site, and the digest of its bytes. */
  texts: [file: string, digest: string][];
  problems: Problem[];
  attachments: Attachment[];
}
