// The "moved" pages that keep old addresses working.

import { fileAt, type Protocol } from '../../protocols/common/protocol.ts';
import type { Entry, Site } from '../../site/model.ts';
import { digestOfEntries } from '../dependencies/digests.ts';
import { type Job, type PageSpec, pageOutput } from '../jobs/job.ts';
import type { TreePaths } from '../links/address-book.ts';
import { pathsOfEntry } from '../links/targets.ts';

const PAGE_EXTENSION = /\.(?:html?|gmi|txt)$/;

function formerPathsOf(entry: Entry, { pathOf, plainCopyOf }: Protocol): string[] {
  const pathsOf = (one: Entry): string[] => [pathOf({ kind: 'entry', entry: one }), plainCopyOf?.(one) ?? []].flat();
  const current = pathsOf(entry);
  return (entry.formerIds ?? []).flatMap((id) => pathsOf({ ...entry, id })).filter((path) => !current.includes(path));
}

function oldPathsOf({ redirectFrom }: Entry, protocol: Protocol): string[] {
  if (!Array.isArray(redirectFrom)) return (redirectFrom?.[protocol.tree] ?? []).map((path) => fileAt(path, protocol));
  // One list serves all trees, each with its own kind of file.
  const own = (path: string): string =>
    protocol.isHtml && !/\.(?:gmi|txt)$/.test(path) ? path : path.replace(PAGE_EXTENSION, protocol.pageExtension);
  return redirectFrom.map((path) => fileAt(own(path), protocol));
}

function movedJob(
  protocol: Protocol,
  path: string,
  origin: string,
  inputs: string,
  moved: PageSpec['moved'],
  treePaths?: TreePaths,
): Job {
  const spec: PageSpec = { kind: 'moved', protocol, path, moved };
  return {
    id: `moved ${protocol.tree}/${path}`,
    origin,
    inputs,
    movedTo: treePaths,
    outputs: [pageOutput(spec, 'moved')],
  };
}

export function redirectJobs({ posts, pages, settings }: Site, protocols: Protocol[]): Job[] {
  const ofEntries = [...posts, ...pages].flatMap((entry) => {
    if (!entry.redirectFrom && !entry.formerIds) return [];
    const treePaths = pathsOfEntry(entry, protocols);
    return protocols.flatMap((protocol) => {
      const paths =
        treePaths[protocol.tree] === undefined
          ? []
          : [...new Set([...oldPathsOf(entry, protocol), ...formerPathsOf(entry, protocol)])].filter(
              (path) => path !== treePaths[protocol.tree],
            );
      return paths.map((path) =>
        movedJob(
          protocol,
          path,
          `${entry.redirectFrom ? 'redirectFrom' : 'formerIds'} of "${entry.id}"`,
          digestOfEntries([entry]),
          { title: entry.title, to: treePaths },
          treePaths,
        ),
      );
    });
  });
  const ofSite = protocols.flatMap((protocol) =>
    Object.entries(settings.redirects[protocol.tree] ?? {}).map(([from, to]) =>
      movedJob(protocol, fileAt(from, protocol), `the redirect from "${from}"`, '', { to }),
    ),
  );
  return [...ofEntries, ...ofSite];
}
