// What `serve` and `check` need of a protocol. A build loads none of it.
import type { ServerResponse } from 'node:http';
import type { Server } from 'node:net';
import type { Problem } from '../../base/problems.ts';
import type { Tree } from '../../site/config/trees.ts';
import type { Protocol } from './protocol.ts';

export interface ServedFile {
  protocol: Protocol;
  path: string;
  onDisk: string;
}

/** The last good build of a preview. */
export interface ServedSite {
  readonly isBuilt: boolean;
  readonly language: string | undefined;
  find(tree: Tree, requested: string): ServedFile | undefined;
}

export interface ServerOptions {
  site: ServedSite;
  root: string;
  /** The name in the preview's links. */
  host: string;
  /** Answers for the preview's own pages in a browser. It gives undefined for any other address. */
  answerOwnPage(url: URL, response: ServerResponse): Promise<unknown> | undefined;
  /** Makes a page reload itself after each build. */
  withLiveReload(html: string): string;
}

/** What a client finds in a published file. */
export interface FoundLinks {
  links: { url: string; line: number }[];
  /** Absent for formats that have none. */
  anchors?: Set<string>;
}

/** An error is a link that is gone. A warning is one that could not be judged. */
export type LinkVerdict = Pick<Problem, 'severity' | 'message'> | undefined;

/** What a server answers for one address. */
export interface Reply {
  /** For a message. */
  status: string;
  /** Unset unless it sent what was asked for. */
  body?: Buffer;
  /** Unset where the protocol has none. */
  mediaType?: string;
  /** Where it redirects to. */
  location?: string;
  /** As a date. */
  certificateEnds?: string;
}

/** Writes a link as HTML. */
export type PanelLink = (url: string, label: string) => string;

export interface ProtocolTools {
  tree: Tree;
  /** Those of its addresses. */
  schemes: string[];
  preview: {
    /** Its name in the terminal. */
    label: string;
    portFlag: string;
    usualPort: number;
    /** `authority` is a host and a port. */
    urlAt(authority: string): string;
    createServer(options: ServerOptions): Server | Promise<Server>;
    /** A file of one of its formats as HTML, much as its own clients show it. */
    panelOf?(file: ServedFile, link: PanelLink): string | undefined;
  };
  /** The way to read a file, if it is of one of its formats. It may lie in another protocol's tree. */
  readerFor(path: string, holder: Protocol): ((text: string) => FoundLinks) | undefined;
  /** Why a client could not ask for this address. `isOwn` adds what common servers would refuse. */
  limitPassedBy(url: string, isOwn: boolean): string | undefined;
  tryLink(url: URL, signal: AbortSignal): Promise<LinkVerdict>;
  /** For `check --live`. */
  live: {
    /** Follows no redirect, and reads little more than `limit` bytes. */
    request(url: URL, signal: AbortSignal, limit: number): Promise<Reply>;
    /** Only for a protocol whose servers change what they send. */
    isSame?(served: Buffer, built: Buffer, path: string, protocol: Protocol): boolean;
    /** What a server wants, if it does not take our index file. */
    otherIndex: string;
    fixes: { index: string; manifest: string };
  };
}

/** For formats with at most one link on a line. */
export function linksByLine(urls: (string | undefined)[]): FoundLinks {
  return { links: urls.flatMap((url, index) => (url ? [{ url, line: index + 1 }] : [])) };
}
