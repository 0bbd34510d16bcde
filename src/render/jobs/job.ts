import type { Content } from '../../base/files/operations.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { Entry, Post, Tag } from '../../site/model.ts';
import type { Claim, TreePaths } from '../links/address-book.ts';
import type { PageKind } from './page-kind.ts';
import type { Scope } from './scope.ts';

/** What a file is to its readers, which decides when a deploy sends it. */
export type Role = 'asset' | 'entry' | 'index' | 'moved' | 'home' | 'feed';

/** A file of a tree. It can be listed without being rendered. */
export type Output = {
  tree: Tree;
  path: string;
  role: Role;
  /** Another path by which links find it. */
  alias?: string;
  immutable?: boolean;
} & ({ page: PageSpec } | { render(scope: Scope): Content | Promise<Content> });

/** Outputs that are made together, such as the three forms of one post. */
export interface Job extends Claim {
  id: string;
  outputs: Output[];
  /** The text that it renders or the file that it copies, if it has one. */
  source?: string;
  /** The entry whose pages it makes. */
  entry?: Entry;
  /** It comes from a plugin, so its paths may change though no entry does. */
  isAdded?: boolean;
  /** Changes whenever something that the job is handed does. What it asks for later is in its trace. */
  inputs: string;
}

/** One of a site's `languages`, which has a home page, an archive and feeds in a folder of its own. */
export interface Edition {
  language: string;
  title: string;
  folder: string;
}

/** All that sets one templated page apart from the others. */
export interface PageSpec {
  kind: PageKind;
  protocol: Protocol;
  path: string;
  treePaths?: TreePaths;
  entry?: Entry;
  /** The page whose text opens the home page. */
  front?: Entry;
  edition?: Edition;
  previous?: Post;
  next?: Post;
  posts?: readonly Post[];
  tag?: Tag;
  /** For a page from `outputs`. */
  added?: { title: string; language: string; template?: string; data: unknown; hasFeeds: boolean };
  /** For the index of a folder: what it holds beside posts. */
  folder?: { name: string; links: { label: string; path: string }[] };
  /** For a "moved" page: an entry's files, or a link as the user typed it. */
  moved?: { title?: string; to: TreePaths | string };
}

export function pageOutput(spec: PageSpec, role: Role): Output {
  return { tree: spec.protocol.tree, path: spec.path, role, page: spec };
}
