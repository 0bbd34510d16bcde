import type { Problem } from '../../base/problems.ts';
import type { Tree } from '../../site/config/trees.ts';

/** Something that a job can look up as it runs, and whose change would make the job's files out of date. */
export type Dependency =
  | { on: 'posts' | 'pages' | 'dataFileNames' | 'staticFileNames' }
  | { on: 'entry' | 'backlinks'; id: string }
  | { on: 'entriesNamed' | 'filesNamed' | 'dataFile' | 'series'; name: string }
  | { on: 'file'; path: string }
  | LinkDependency
  /** All that decides where links lead. While it is unchanged, no single link needs to be looked up again. */
  | { on: 'allLinks' }
  /** Whatever the user's code may read from outside the site. It is never the same twice. */
  | { on: 'outsideWorld' };

/** Where a link leads. `from` is the text that holds it, and is unset for a template. */
export interface LinkDependency {
  on: 'link';
  path: string;
  from: string | undefined;
}

/** A dependency as one build found it. `version` is a short text that differs whenever the thing itself does. */
export interface VersionedDependency {
  dependency: Dependency;
  version: string;
}

/** A file that a tree holds only because something links to it. */
export interface Attachment {
  tree: Tree;
  path: string;
  /** Its path in the site. */
  file: string;
}

/** What a job looked up and found while it ran. */
export interface Trace {
  dependencies: VersionedDependency[];
  /** The texts that it read: each one's path in the site, and the digest of its bytes. */
  texts: [file: string, digest: string][];
  problems: Problem[];
  attachments: Attachment[];
}
