import { Eta } from 'eta';
import type { Plugin } from '../site/config/plugin-types.ts';
import { failInTemplate } from '../site/plugins/call.ts';

/** Runs the texts of the given entries through Eta before they are parsed. */
export function templatePass(ids: Set<string>, helpful: Plugin[]): Plugin {
  const helpers: unknown = Object.assign({}, ...helpful.map((plugin) => plugin.helpers));
  const eta = new Eta({
    autoEscape: false,
    autoTrim: false,
    autoFilter: true,
    debug: true,
    filterFunction: (value) => String(value ?? ''),
  });
  return {
    name: 'The template pass',
    transformSource(text, context) {
      const { entry: post, tree } = context;
      if (!ids.has(post.id)) return text;
      eta.RuntimeErr = (error, _source, line) =>
        failInTemplate(error, { file: post.source, line, fix: 'Here `it` holds site, post, tree and helpers.' });
      return eta.renderString(text, { site: context.site, post, tree, helpers });
    },
  };
}
