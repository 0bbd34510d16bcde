import { once } from 'node:events';
import { dirname, join, relative, resolve } from 'node:path';
import { watch } from 'chokidar';
import { isWithin } from '../base/files/paths.ts';

// An editor's save is often several events.
const SETTLE_MS = 10;

export interface Watcher {
  /** Also watches these files or folders, named from the site's root. */
  include(paths: string[]): void;
  close(): Promise<void>;
}

/** Calls `onChange` with the saved files, one call at a time. Changes during a call lead to another. */
export async function watchSite(
  root: string,
  onChange: (files: string[]) => Promise<void>,
  onError: (error: unknown) => void,
): Promise<Watcher> {
  const wanted = new Set(['data', 'static', 'templates'].map((name) => join(root, name)));
  const isWanted = (path: string): boolean => [...wanted].some((one) => isWithin(one, path) || isWithin(path, one));
  // The root is watched too, since static/ and templates/ may not exist yet.
  const watcher = watch(root, { ignoreInitial: true, atomic: false, ignored: (path) => !isWanted(path) });
  const saved = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();

  const flush = async (): Promise<void> => {
    const files = [...saved];
    saved.clear();
    if (files.length > 0) await onChange(files);
  };
  const note = (path: string): void => {
    if (!isWanted(path)) return;
    saved.add(relative(root, path).normalize());
    clearTimeout(timer);
    timer = setTimeout(() => {
      running = running.then(flush);
    }, SETTLE_MS);
  };
  watcher.on('all', (_event, path) => note(path)).on('error', onError);
  // chokidar drops a second change that follows the first closely. Its raw events do not.
  watcher.on('raw', (_event, name, details) => {
    const { watchedPath = '' } = details as { watchedPath?: string };
    note(!name || watchedPath.endsWith(`/${name}`) ? watchedPath : resolve(watchedPath, name));
  });
  await once(watcher, 'ready').catch(onError);

  return {
    include(paths) {
      for (const path of paths.map((name) => resolve(root, name))) {
        if ([...wanted].some((one) => isWithin(one, path))) continue;
        wanted.add(path);
        // Its folder is watched, since a save may put a new file in its place.
        watcher.add([dirname(path), path]);
      }
    },
    async close() {
      await watcher.close();
      clearTimeout(timer);
      await running;
    },
  };
}
