import type { Tree } from '../../config/trees.ts';
import type { Problem } from '../../problems.ts';

/** A file that a tree holds only because something links to it. */
export interface Attachment {
  tree: Tree;
  path: string;
  /** Its path in the site. */
  file: string;
}

/** What a job asked for and found while it ran. */
export interface Trace {
  /** Questions to `Facts`, with their answers. */
  reads: Record<string, string>;
  problems?: Problem[];
  attachments?: Attachment[];
}
