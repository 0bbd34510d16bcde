import type { Tree } from '../config/types.ts';
import type { Claim } from '../links/address-book.ts';
import type { Problem } from '../problems.ts';
import type { Scope } from './scope.ts';

/** Text, bytes, or the absolute path of a file to copy. */
export type Content = string | Uint8Array | { copyOf: string };

/** What a file is to its readers, which decides when a deploy sends it. */
export type Role = 'asset' | 'entry' | 'index' | 'moved' | 'home' | 'feed';

/** A file of a tree. It can be listed without being rendered. */
export interface Output {
  tree: Tree;
  path: string;
  role: Role;
  render(scope: Scope): Content | Promise<Content>;
}

/** Outputs that are made together, such as the three forms of one post. */
export interface Job extends Claim {
  id: string;
  outputs: Output[];
  /** The text that it renders or the file that it copies, if it has one. */
  source?: string;
  /** Changes whenever something that the job is handed does. What it asks for later is in its trace. */
  inputs: string;
}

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
