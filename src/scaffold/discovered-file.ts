import { posix } from 'node:path';
import { requirePackage } from '../base/package.ts';
import { matcherOf } from '../load/discover.ts';
import type { Settings } from '../site/config/settings-schema.ts';

/** The path in data/ at which `discover` would find a new post or page, if there is such a place. */
export function discoverablePath(name: string, list: 'posts' | 'pages', { discover }: Settings): string | undefined {
  const [isPost, isPage] = [matcherOf(discover.posts), matcherOf(discover.pages)];
  const { scan } = requirePackage<typeof import('picomatch')>('picomatch');
  return discover[list]
    .map((glob) => scan(glob.replace(/^(?:\.\/)?(?:data\/)?/, '')).base)
    .flatMap((folder) => [posix.join(folder, name), posix.join(folder, name.replace(/\.\w+$/, '/index$&'))])
    .find((path) => (list === 'pages' ? isPage(path) : isPost(path) && !isPage(path)));
}

export function withFrontMatter(fields: object, text: string): string {
  return `---\n${requirePackage<typeof import('yaml')>('yaml').stringify(fields)}---\n\n${text}`;
}
