import { hash } from 'node:crypto';
import type { Listing } from '../base/files/listing.ts';
import { joinEscapes, mayEscapeMark } from '../document/markdown/extensions/verbatim.ts';
import { parserFor } from '../document/markdown/parse.ts';
import { STYLE_SOURCE } from '../site/config/feature-schema.ts';
import type { Plugin } from '../site/config/plugin-types.ts';
import type { Settings } from '../site/config/settings-schema.ts';
import type { Site } from '../site/model.ts';
import { passages } from './passages.ts';
import { pictures } from './pictures.ts';
import { wikiLinks } from './wiki-links.ts';

const gravatar: Plugin = {
  name: 'Gravatar',
  helpers: {
    gravatar: (email: string, size = 80) =>
      `https://gravatar.com/avatar/${hash('sha256', email.trim().toLowerCase())}?s=${size}`,
  },
};

export interface PluginOptions {
  root: string;
  settings: Settings;
  staticFiles: Listing;
  /** The ids of the entries that ask for a template pass. */
  templated: Set<string>;
  /** The ids of the notes, if they are kept apart from the other posts. */
  notesApart: Set<string>;
  filesRead: Site['filesRead'];
}

/** Escaped marks have nodes of their own until wiki links are read. This joins them to the text around them again. */
const escapes: Plugin = {
  name: 'Escapes',
  transform(root, { text }) {
    if (mayEscapeMark(text)) joinEscapes(root);
  },
};

/** The plugins of a site, ours first. One that is off is not even loaded. */
export async function pluginsOf(options: PluginOptions): Promise<Plugin[]> {
  const { root, settings, staticFiles, templated, notesApart } = options;
  const { markdown, assets, collections, search, outputs, helpers, plugins } = settings;
  const hasAssets =
    Object.values(assets).includes(true) || [...staticFiles.keys()].some((name) => STYLE_SOURCE.test(name));
  const own: Plugin[] = [...plugins, { name: 'the outputs function', outputs, helpers }];
  const builtIn = [
    templated.size > 0 && (await import('./template-pass.ts')).templatePass(templated, [gravatar, ...own]),
    passages(parserFor(markdown.parser)),
    markdown.wikiLinks && wikiLinks,
    escapes,
    markdown.smartPunctuation && (await import('./smart-punctuation.ts')).smartPunctuation,
    markdown.highlight && (await import('./highlight.ts')).highlight,
    pictures(root, settings.images),
    gravatar,
    Object.keys(collections).length > 0 && (await import('./collections.ts')).collectionPages(collections),
    settings.notes.separate && (await import('./collections.ts')).notesList(settings, notesApart),
    hasAssets &&
      settings.html &&
      (await import('./assets.ts')).assets(
        assets,
        [...settings.html.styles, ...settings.html.scripts],
        options.filesRead,
      ),
    search && settings.html && (await import('./search.ts')).search(settings),
  ];
  return [...builtIn.filter((plugin) => plugin !== false), ...own];
}
