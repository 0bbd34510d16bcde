import { once } from 'node:events';
import { rmSync } from 'node:fs';
import type { AddressInfo, Server, Socket } from 'node:net';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { configFileIn } from '../config/evaluate.ts';
import type { Tree } from '../config/trees.ts';
import { CACHE_FOLDER } from '../files/cache.ts';
import { codeOf, fail, messageOf, type Problem } from '../problems.ts';
import { certificateFor } from './certificate.ts';
import { geminiServer } from './gemini-server.ts';
import { gopherServer } from './gopher-server.ts';
import { httpServer } from './http-server.ts';
import { PreviewState } from './state.ts';
import { watchSite } from './watch.ts';

export const PORT_FLAGS: Record<Tree, string> = { html: 'http-port', gemini: 'gemini-port', gopher: 'gopher-port' };

export interface PreviewOptions {
  root?: string;
  /** The address to listen on. */
  host: string;
  /** 0 takes any free port. */
  ports: Record<Tree, number>;
  follow: boolean;
  /** After each build. `changed` counts the files written or removed, and is undefined after a failure. */
  onBuild(problems: Problem[], changed: number | undefined, milliseconds: number): void;
}

export interface Preview {
  urls: Record<Tree, string>;
  close(): Promise<void>;
}

function nameInLinks(host: string): string {
  if (host === '127.0.0.1') return 'localhost';
  return host === '0.0.0.0' || host === '::' ? hostname().toLowerCase() : host.toLowerCase();
}

async function listen(server: Server, tree: Tree, { host, ports }: PreviewOptions): Promise<number> {
  try {
    await once(server.listen(ports[tree], host), 'listening');
  } catch (error) {
    const choose = `choose another with --${PORT_FLAGS[tree]}.`;
    if (codeOf(error) === 'EADDRINUSE')
      fail(`port ${ports[tree]} is in use`, { fix: `Stop the program that has it, or ${choose}` });
    if (codeOf(error) === 'EACCES')
      fail(`port ${ports[tree]} is not allowed`, { fix: `Ports below 1024 need root: ${choose}` });
    fail(`cannot listen on ${host}: ${messageOf(error)}`, { fix: 'Give --host an address of this machine.' });
  }
  return (server.address() as AddressInfo).port;
}

/** Serves a site, drafts included, from a folder of its own in the cache, and rebuilds it on every change. */
export async function startPreview(options: PreviewOptions): Promise<Preview> {
  const root = resolve(options.root ?? '.');
  configFileIn(root);
  const name = nameInLinks(options.host);
  const state = new PreviewState();
  const servers = {
    html: httpServer(state, { host: name, follow: options.follow }),
    gemini: geminiServer(state, await certificateFor(name, root)),
    gopher: gopherServer(state),
  };
  const sockets = new Set<Socket>();
  const closeServers = (): void => {
    for (const server of Object.values(servers)) server.close();
    for (const socket of sockets) socket.destroy();
  };
  const ports = { ...options.ports };
  try {
    for (const [tree, server] of Object.entries(servers) as [Tree, Server][]) {
      server.on('connection', (socket: Socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
      ports[tree] = await listen(server, tree, options);
    }
  } catch (error) {
    closeServers();
    throw error;
  }

  const host = name.includes(':') ? `[${name}]` : name;
  const urls = {
    html: `http://${host}:${ports.html}/`,
    gemini: `gemini://${host}:${ports.gemini}/`,
    gopher: `gopher://${host}:${ports.gopher}/1/`,
  };
  const output = join(root, CACHE_FOLDER, `preview-${ports.html}`);
  const rebuild = async (saved: string[]): Promise<void> => {
    const start = performance.now();
    const built = await state.rebuild({ root, drafts: true, preview: { urls, output } }, saved);
    const faulty = state.status.errors.flatMap(({ file }) =>
      file && /\.(?:[cm]?[jt]s|json)$/.test(file) ? [file] : [],
    );
    const themeFolders = state.site?.theme
      ? ['templates', 'static'].map((folder) => `${state.site?.theme}/${folder}`)
      : [];
    watcher.include([...(state.site?.modules.keys() ?? []), ...themeFolders, ...faulty]);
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
    async close() {
      closeServers();
      await watcher.close();
      // With a port picked at random, no later preview would find this folder.
      if (options.ports.html === 0) rmSync(output, { recursive: true, force: true });
    },
  };
}
