import type { Problem } from '../../base/problems.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { Observation } from './dependency.ts';

/** A file that a tree holds only because something links to it. */
export interface Attachment {
  tree: Tree;
  path: string;
  /** Its path in the site. */
  file: string;
}

/** What a job looked up and found while it ran. */
export interface Trace {
  observations: Observation[];
  /** The texts that it read: each one's path in the site, and the digest of its bytes. */
  texts: [file: string, digest: string][];
  problems: Problem[];
  attachments: Attachment[];
}
