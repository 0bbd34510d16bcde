// Turns what the `outputs` of plugins give into jobs.
import { randomUUID } from 'node:crypto';
import { fail, SiteError } from '../../base/problems.ts';
import { describeValue, digest, holdsCode } from '../../base/text/digest.ts';
import { plainTextOf } from '../../document/word-count.ts';
import { inlineEntry } from '../../load/entries.ts';
import { fileAt, type Protocol } from '../../protocols/common/protocol.ts';
import { CONFIG_FILE } from '../../site/config/evaluate.ts';
import { outputsSchema } from '../../site/config/feature-schema.ts';
import { checked, type Mistake } from '../../site/config/fields.ts';
import type { ExtraOutput, FileOutput, PageOutput, Plugin, TextReader } from '../../site/config/plugin-types.ts';
import type { Post, Site } from '../../site/model.ts';
import { callNow, callPlugin } from '../../site/plugins/call.ts';
import { siteInfo } from '../../site/plugins/info.ts';
import { digestOfEntries } from '../dependencies/digests.ts';
import { feedOutputs } from '../feeds/feed.ts';
import { type Job, type Output, pageOutput } from '../jobs/job.ts';
import type { Scope } from '../jobs/scope.ts';
import type { TreePaths } from '../links/address-book.ts';
import { pathsOfEntry } from '../links/targets.ts';

interface Planned {
  outputs: Output[];
  inputs: string;
}

function outputsOf(plugin: Plugin, site: Site): ExtraOutput[] {
  const mistakes: Mistake[] = [];
  const outputs = checked(
    outputsSchema,
    callNow(plugin, undefined, () => plugin.outputs?.(siteInfo(site))),
    [],
    mistakes,
  );
  if (outputs) return outputs;
  throw new SiteError(
    mistakes.map(({ path, cause, fix }) => ({
      severity: 'error',
      file: CONFIG_FILE,
      message: `the result of ${plugin.name}${path.length > 0 ? `, at [${path[0]}] ${path.slice(1).join('.')}` : ''}: ${cause}`,
      fix,
    })),
  );
}

function pathIn(protocol: Protocol, output: ExtraOutput): string {
  const { path } = output;
  if (path.endsWith('/')) return fileAt(path, protocol);
  return 'content' in output || fileAt(path, protocol) === path ? path : path + protocol.pageExtension;
}

function readerOf(scope: Scope, protocol: Protocol, path: string, protocols: Protocol[]): TextReader {
  const entryOf = (id: string): NonNullable<ReturnType<Scope['entry']>> =>
    scope.entry(id) ?? fail(`no entry has the id "${id}"`, { file: CONFIG_FILE });
  return {
    text(id) {
      const entry = entryOf(id);
      return scope.textPart(`text ${protocol.tree}`, entry, (own) => plainTextOf(own.document(entry, protocol.tree)));
    },
    url: (id) => scope.linker({ protocol, path }).toTreePaths(pathsOfEntry(entryOf(id), protocols)),
  };
}

function plannedFile(plugin: Plugin, file: FileOutput, protocol: Protocol, protocols: Protocol[]): Planned {
  const { content, key, alias, immutable } = file;
  const path = pathIn(protocol, file);
  const render = async (scope: Scope): Promise<string | Uint8Array> => {
    const made =
      typeof content === 'function'
        ? await callPlugin(plugin, undefined, () => content(readerOf(scope, protocol, path, protocols)))
        : content;
    if (typeof made !== 'string' && !(made instanceof Uint8Array))
      fail(`the content function for ${path} gave neither text nor bytes`, {
        file: CONFIG_FILE,
        fix: 'Return a string.',
      });
    return made;
  };
  const inputs = typeof content === 'function' ? digest(key ?? randomUUID()) : digest(content);
  return {
    inputs,
    outputs: [
      {
        tree: protocol.tree,
        path,
        role: /\.(?:css|m?js)$/.test(path) && typeof content !== 'function' ? 'asset' : 'index',
        alias,
        immutable,
        render,
      },
    ],
  };
}

function plannedPage(page: PageOutput, protocol: Protocol, treePaths: TreePaths, site: Site): Planned {
  const { title = site.settings.title, language = site.settings.language, template, markdown, data, feed } = page;
  const path = pathIn(protocol, page);
  const postsOf = (ids: string[] = []): Post[] =>
    ids
      .map(
        (id) =>
          site.entryById(id) ??
          fail(`the output ${page.path} lists "${id}", but no entry has that id`, { file: CONFIG_FILE }),
      )
      .filter((entry): entry is Post => entry.kind === 'post' && entry.trees.includes(protocol.tree));
  const posts = postsOf(page.posts);
  const followed =
    feed &&
    postsOf(feed)
      .sort((a, b) => b.date.time - a.date.time)
      .slice(0, site.settings.feeds.items);
  const entry =
    markdown === undefined
      ? undefined
      : inlineEntry({ id: page.path, title, language, permalink: treePaths }, markdown, site.settings);
  const spec = {
    kind: 'page' as const,
    protocol,
    path,
    treePaths,
    entry,
    posts,
    added: { title, language, template, data, hasFeeds: feed !== undefined },
  };
  const feeds = followed
    ? feedOutputs({
        host: protocol,
        protocol,
        listPath: path,
        title: `${site.settings.title}: ${title}`,
        language,
        posts: followed,
      })
    : [];
  return {
    outputs: [pageOutput(spec, 'index'), ...feeds],
    inputs:
      (holdsCode(data) ? randomUUID() : describeValue([title, language, template, markdown, data, treePaths])) +
      digestOfEntries([...posts, undefined, ...(followed ?? [])]),
  };
}

/** Outputs with one path are the same page in different trees, and so one job. So are the files of a group. */
export function addedJobs(site: Site, protocols: Protocol[]): Job[] {
  return site.plugins.flatMap((plugin, number) => {
    const byPath = new Map<string, [ExtraOutput, Protocol][]>();
    for (const output of plugin.outputs ? outputsOf(plugin, site) : []) {
      const placed = protocols
        .filter(({ tree }) => (output.tree ?? tree) === tree)
        .map((protocol): [ExtraOutput, Protocol] => [output, protocol]);
      const name = ('content' in output && output.group && `the group ${output.group}`) || output.path;
      byPath.set(name, [...(byPath.get(name) ?? []), ...placed]);
    }
    return [...byPath].map(([path, placed]): Job => {
      const treePaths: TreePaths = Object.fromEntries(
        placed.flatMap(([output, protocol]) =>
          output.path === path ? [[protocol.tree, pathIn(protocol, output)]] : [],
        ),
      );
      const planned = placed.map(([output, protocol]) =>
        'content' in output
          ? plannedFile(plugin, output, protocol, protocols)
          : plannedPage(output, protocol, treePaths, site),
      );
      const outputs = planned.flatMap((one) => one.outputs);
      const inputs = digest(
        [...planned.map((one) => one.inputs), ...outputs.map((output) => output.tree + output.path)].join('\0'),
      );
      return {
        id: `added ${number} ${path}`,
        origin: `"${path}" from ${plugin.name}`,
        isAdded: true,
        inputs,
        treePaths,
        outputs,
      };
    });
  });
}
