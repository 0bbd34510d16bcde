// Sass and Less. The types are written out, since the source must compile without those packages.
import { dirname, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail } from '../base/problems.ts';
import type { SiteInfo } from '../site/config/plugin-types.ts';
import { requirePeer } from '../site/plugins/peer.ts';

interface Fault {
  message: string;
  sassMessage?: string;
  span?: { url?: URL; start: { line: number } };
  filename?: string;
  line?: number;
}

interface Sass {
  compile(path: string, options: { loadPaths: string[] }): { css: string; loadedUrls: URL[] };
}

interface Less {
  render(
    text: string,
    options: object,
    done: (fault: Fault | null, result?: { css: string; imports: string[] }) => void,
  ): void;
}

export interface Compiled {
  text: string;
  /** The paths of the files that went into it. */
  inputs: string[];
}

function refuse({ message, sassMessage, span, filename, line }: Fault, path: string, root: string): never {
  const file = relative(root, span?.url ? fileURLToPath(span.url) : (filename ?? path));
  return fail(sassMessage ?? message, { file, line: span ? span.start.line + 1 : line, fix: 'Mend the stylesheet.' });
}

/** Imports are also looked for in a theme's static/ and in node_modules. */
export function compileStylesheet(path: string, text: string, { root, staticFiles }: SiteInfo): Compiled {
  const folders = [...staticFiles].filter(([name]) => !name.includes('/')).map(([, file]) => dirname(file));
  const loadPaths = [...new Set([dirname(path), `${root}/static`, ...folders, `${root}/node_modules`])];
  if (path.endsWith('.less')) {
    let compiled: Compiled = { text: '', inputs: [] };
    let fault: Fault | null = null;
    // With syncImport, Less calls back before it returns.
    requirePeer<Less>(root, 'less', relative(root, path)).render(
      text,
      { filename: path, paths: loadPaths, syncImport: true },
      (error, result) => {
        [fault, compiled] = [error, { text: result?.css ?? '', inputs: result?.imports ?? [] }];
      },
    );
    return fault ? refuse(fault, path, root) : compiled;
  }
  const sass = requirePeer<Sass>(root, 'sass', relative(root, path));
  try {
    const { css, loadedUrls } = sass.compile(path, { loadPaths });
    return { text: `${css}\n`, inputs: loadedUrls.map((url) => fileURLToPath(url)) };
  } catch (error) {
    return refuse(error as Fault, path, root);
  }
}
