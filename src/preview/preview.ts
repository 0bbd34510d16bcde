import { once } from 'node:events';
import { rmSync } from 'node:fs';
import type { AddressInfo, Server, Socket } from 'node:net';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { CACHE_FOLDER } from '../base/files/cache.ts';
import { isWithin, realLocation } from '../base/files/paths.ts';
import { codeOf, fail, messageOf, type Problem } from '../base/problems.ts';
import { forgetBuilds } from '../build/incremental/cache-files.ts';
import { protocolsOf } from '../protocols/all.ts';
import { PROTOCOL_TOOLS } from '../protocols/all-tools.ts';
import type { ProtocolTools } from '../protocols/common/tools.ts';
import { configFileIn } from '../site/config/evaluate.ts';
import type { Tree } from '../site/config/trees.ts';
import type { Site } from '../site/model.ts';
import { ownPages } from './own-pages.ts';
import { PreviewState } from './state.ts';
import { watchSite } from './watch.ts';

export interface PreviewOptions {
  root?: string;
  /** The address to listen on. */
  host: string;
  /** 0 takes any free port. */
  ports: Record<Tree, number>;
  follow: boolean;
  /** After each build. `changed` counts the files written or removed, and is undefined after a failure. */
  onBuild(problems: Problem[], changed: number | undefined, milliseconds: number): void;
  onProgress?(done: number, total: number): void;
}

export interface Preview {
  urls: Record<Tree, string>;
  /** Those that the site has. If it could not be loaded, only the web, which shows why. */
  trees: Tree[];
  close(): Promise<void>;
}

function nameInLinks(host: string): string {
  if (host === '127.0.0.1') return 'localhost';
  return host === '0.0.0.0' || host === '::' ? hostname().toLowerCase() : host.toLowerCase();
}

async function listen(
  server: Server,
  { tree, preview }: ProtocolTools,
  { host, ports }: PreviewOptions,
): Promise<number> {
  try {
    await once(server.listen(ports[tree], host), 'listening');
  } catch (error) {
    const choose = `choose another with --${preview.portFlag}.`;
    if (codeOf(error) === 'EADDRINUSE')
      fail(`port ${ports[tree]} is in use`, { fix: `Stop the program that has it, or ${choose}` });
    if (codeOf(error) === 'EACCES')
      fail(`port ${ports[tree]} is not allowed`, { fix: `Ports below 1024 need root: ${choose}` });
    fail(`cannot listen on ${host}: ${messageOf(error)}`, { fix: 'Give --host an address of this machine.' });
  }
  return (server.address() as AddressInfo).port;
}

/** What a build reads beside data/, static/ and templates/ themselves. */
function inputsOf({ root, theme, modules, filesRead, sourcePlaces }: Site): string[] {
  const ofTheme = theme ? ['templates', 'static'].map((folder) => join(theme, folder)) : [];
  const folders = [...['data', 'static', 'templates'].map((name) => join(root, name)), ...ofTheme];
  // An editor that saves by renaming replaces the file behind a link, which the link itself does not show.
  const links = sourcePlaces.filter((place) => folders.some((folder) => isWithin(folder, place)));
  return [...modules.keys(), ...filesRead, ...ofTheme, ...links.map(realLocation)];
}

/** Serves a site, drafts included, from a folder of its own in the cache, and rebuilds it on every change. */
export async function startPreview(options: PreviewOptions): Promise<Preview> {
  const root = resolve(options.root ?? '.');
  configFileIn(root);
  const name = nameInLinks(options.host);
  const state = new PreviewState();
  const shared = { site: state, root, host: name, ...ownPages(state, options.follow) };
  const servers: Server[] = [];
  const sockets = new Set<Socket>();
  const closeServers = (): void => {
    for (const server of servers) server.close();
    for (const socket of sockets) socket.destroy();
  };
  const ports = { ...options.ports };
  const urls = {} as Record<Tree, string>;
  try {
    for (const tools of PROTOCOL_TOOLS) {
      const server = await tools.preview.createServer(shared);
      servers.push(server);
      server.on('connection', (socket: Socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
      ports[tools.tree] = await listen(server, tools, options);
      urls[tools.tree] = tools.preview.urlAt(`${name.includes(':') ? `[${name}]` : name}:${ports[tools.tree]}`);
    }
  } catch (error) {
    closeServers();
    throw error;
  }

  const output = join(root, CACHE_FOLDER, `preview-${ports.html}`);
  const rebuild = async (saved: string[]): Promise<void> => {
    const start = performance.now();
    const built = await state.rebuild(
      { root, drafts: true, elsewhere: { urls, output }, onProgress: options.onProgress },
      saved,
    );
    const faulty = state.status.errors.flatMap(({ file }) => file ?? []);
    watcher.include([...(state.site ? inputsOf(state.site) : []), ...faulty]);
    options.onBuild(
      built?.problems ?? state.status.errors,
      built && built.written + built.removed,
      performance.now() - start,
    );
  };
  const onError = (error: unknown): void =>
    options.onBuild([{ severity: 'warning', message: `some changes may go unseen: ${messageOf(error)}` }], 0, 0);
  let first = Promise.resolve();
  const watcher = await watchSite(root, (saved) => first.then(() => rebuild(saved)), onError);
  first = rebuild([]);
  await first;

  return {
    urls,
    trees: state.site ? protocolsOf(state.site.settings).map(({ tree }) => tree) : ['html'],
    async close() {
      closeServers();
      await watcher.close();
      // With a port picked at random, no later preview would find this folder.
      if (options.ports.html !== 0) return;
      rmSync(output, { recursive: true, force: true });
      forgetBuilds(root, output);
    },
  };
}
