import { hash } from 'node:crypto';
import { basename, dirname, relative, resolve } from 'node:path';
import { readLimited } from '../base/files/read-text.ts';
import { versionOf } from '../base/files/stamp.ts';
import { fail } from '../base/problems.ts';
import { decodeText } from '../base/text/decode.ts';
import { WEB_PICTURES } from '../base/text/media-types.ts';
import { extensionOf } from '../base/text/urls.ts';
import { splitCss, urlsOf } from '../document/html/addresses.ts';
import { STYLE_SOURCE } from '../site/config/feature-schema.ts';
import type { FileOutput, Plugin, SiteInfo } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import { ownFolderOf } from '../site/config/trees.ts';
import { requirePeer } from '../site/plugins/peer.ts';
import { type Compiled, compileStylesheet } from './stylesheets.ts';

const ASSET = /\.(?:s[ac]ss|less|css|m?js)$/;
const FILE_EXTENSIONS = [...WEB_PICTURES, 'woff', 'woff2', 'ttf', 'otf', 'eot'];

/**
 * What a stylesheet refers to is published by itself, under its own name. esbuild also tries a pattern that starts with
 * a slash on each file's whole path, and then writes its address anew from the bundle's folder.
 */
function externalsOf(text: string, output: string, { staticFiles }: SiteInfo): string[] {
  if (!output.endsWith('.css')) return FILE_EXTENSIONS.map((extension) => `*.${extension}`);
  const names = [...staticFiles.keys()];
  const extensions = new Set([...FILE_EXTENSIONS, ...names.map(extensionOf).filter((one) => one && one !== 'css')]);
  const fromRoot = urlsOf({ parts: splitCss(text) }).filter((url) => url.startsWith('/') && !url.includes('*'));
  return [...[...extensions].map((extension) => `/*.${extension}`), ...fromRoot];
}

interface Esbuild {
  buildSync(options: object): { outputFiles: { text: string }[]; metafile: { inputs: object } };
}

function runEsbuild(
  text: string,
  path: string,
  output: string,
  site: SiteInfo,
  options: { minify: boolean; bundle: boolean },
): Compiled {
  const { root } = site;
  const esbuild = requirePeer<Esbuild>(root, 'esbuild', 'minifying or bundling');
  const stdin = {
    contents: text,
    sourcefile: basename(path),
    resolveDir: dirname(path),
    loader: output.endsWith('.css') ? 'css' : 'js',
  };
  const bundling = options.bundle && {
    external: externalsOf(text, output, site),
    format: 'esm',
    outdir: dirname(path),
  };
  try {
    const { outputFiles, metafile } = esbuild.buildSync({
      ...options,
      ...bundling,
      stdin,
      write: false,
      metafile: true,
      logLevel: 'silent',
      charset: 'utf8',
      absWorkingDir: root,
    });
    return {
      text: outputFiles[0]?.text ?? '',
      inputs: Object.keys(metafile.inputs).map((file) => resolve(root, file)),
    };
  } catch (error) {
    const [fault] = (error as { errors?: { text: string; location?: { file: string; line: number } }[] }).errors ?? [];
    if (!fault) throw error;
    return fail(fault.text, {
      file: relative(root, resolve(root, fault.location?.file ?? path)),
      line: fault.location?.line,
      fix: 'Mend it there.',
    });
  }
}

/** Compiles Sass and Less, and minifies CSS and JavaScript. The files in `linked` can also be bundled and hashed. */
export function assets(settings: Settings['assets'], linked: string[], filesRead: Set<string>): Plugin {
  const { minify, bundle, hash: hashesNames } = settings;
  const outputOf = (name: string): string => name.replace(STYLE_SOURCE, '.css');
  const isLinked = (name: string): boolean =>
    linked.some((path) => outputOf(path.replace(/^\//, '')) === outputOf(name));
  const isShadowed = (name: string, { staticFiles }: SiteInfo): boolean =>
    name.endsWith('.css') &&
    ['scss', 'sass', 'less'].some((extension) => staticFiles.has(name.replace(/css$/, extension)));
  const consumes = (name: string, site: SiteInfo): boolean =>
    ASSET.test(name) &&
    !ownFolderOf(name) &&
    (STYLE_SOURCE.test(name) || minify || isShadowed(name, site) || (isLinked(name) && (bundle || hashesNames)));

  function make(name: string, path: string, site: SiteInfo): Compiled {
    const text = decodeText(readLimited(path, `static/${name}`), `static/${name}`);
    const first = STYLE_SOURCE.test(name) ? compileStylesheet(path, text, site) : { text, inputs: [] };
    const options = { minify, bundle: bundle && isLinked(name) };
    const second =
      options.minify || options.bundle ? runEsbuild(first.text, path, outputOf(name), site, options) : first;
    return { text: second.text, inputs: [path, ...first.inputs, ...second.inputs] };
  }

  function contentOf(name: string, path: string, site: SiteInfo): string {
    type Kept = Compiled & { stamps: string };
    const stampsOf = (inputs: string[]): string => inputs.map(versionOf).join();
    // A new file may be imported in place of a theme's, so the names count too.
    const key = JSON.stringify([minify, bundle, linked, [...site.staticFiles.values()]]);
    const remake = (): string => {
      const made = make(name, path, site);
      return JSON.stringify({ ...made, stamps: stampsOf(made.inputs) } satisfies Kept);
    };
    const isFresh = (json: string): boolean => {
      const { inputs, stamps } = JSON.parse(json) as Kept;
      return stampsOf(inputs) === stamps;
    };
    const { text, inputs } = JSON.parse(site.cached(`asset ${name}`, key, remake, isFresh)) as Kept;
    for (const input of inputs) filesRead.add(input);
    return text;
  }

  return {
    name: 'Assets',
    consumes,
    outputs(site) {
      const isPartial = (name: string): boolean => STYLE_SOURCE.test(name) && basename(name).startsWith('_');
      const sources = [...site.staticFiles].filter(
        ([name]) => consumes(name, site) && !isPartial(name) && !isShadowed(name, site),
      );
      return sources.map(([name, path]): FileOutput => {
        const content = contentOf(name, path, site);
        const plain = outputOf(name);
        if (!hashesNames || !isLinked(name)) return { tree: 'html', path: plain, content };
        return {
          tree: 'html',
          path: plain.replace(/\.\w+$/, `.${hash('sha256', content).slice(0, 10)}$&`),
          content,
          alias: plain,
          immutable: true,
        };
      });
    },
  };
}
