import { posix } from 'node:path';
import type { Protocol } from '../../protocols/common/protocol.ts';

/** The file that a server would send for a path, given the files that it has. */
export function fileFor(
  path: string,
  { indexFile }: Pick<Protocol, 'indexFile'>,
  has: (path: string) => boolean,
): string | undefined {
  return [path, posix.join(path, indexFile)].find(has);
}

/** Which tree a whole address belongs to, and its path there. */
export function placeOf(url: string, protocols: Protocol[]): { protocol: Protocol; path: string } | undefined {
  for (const protocol of protocols) {
    const path = protocol.pathAt(url);
    if (path !== undefined) return { protocol, path };
  }
  return undefined;
}
