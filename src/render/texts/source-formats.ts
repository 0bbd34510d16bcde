import { fail, type Problem } from '../../base/problems.ts';
import { extensionOf } from '../../base/text/urls.ts';
import { convert } from '../../document/converter.ts';
import { builtInFormats, type Format } from '../../document/formats.ts';
import { parsePage } from '../../document/html/page.ts';
import type { ParserName } from '../../document/markdown/parse.ts';
import { parsePlainText } from '../../document/plain-text.ts';
import type { Entry, Site } from '../../site/model.ts';
import { callNow, checkMdast } from '../../site/plugins/call.ts';
import { cacheOf } from '../../site/plugins/info.ts';

/** Gives a function that chooses how an entry's text is parsed: by its converter, a plugin, or ourselves. */
export function formatChooser(
  site: Site,
  parser: ParserName,
): (entry: Entry, problems: Problem[]) => { format: Format; isMarkdown: boolean } {
  const { root, settings, plugins } = site;
  const builtIn = builtInFormats(parser);
  const formats = new Map(Object.entries(builtIn));
  for (const plugin of plugins) {
    for (const [extension, format] of Object.entries(plugin.formats ?? {}))
      formats.set(extension, (text, context) => {
        const root = callNow(plugin, context.file, () => format(text, context));
        callNow(plugin, context.file, () => checkMdast(root));
        return root;
      });
  }
  const choose = ({ source: file, converter: chosen }: Entry, problems: Problem[]): Format => {
    const extension = extensionOf(file);
    const name =
      chosen ??
      Object.keys(settings.converters).find((key) => settings.converters[key]?.extensions.includes(extension));
    const own = formats.get(extension);
    if (name === undefined)
      return (
        own ?? fail(`nothing reads .${extension} files`, { file, fix: 'Add a converter for them to data/articles.ts.' })
      );
    const { command = [], enabled } = settings.converters[name] ?? {};
    if (enabled)
      return (text, context) =>
        parsePage(
          cacheOf(site)(`converted ${file}`, JSON.stringify([command, text]), () =>
            convert({ name, command, root, file, text }),
          ),
          context,
        );
    const message = `the converter "${name}" is not enabled${own ? '' : ', so this is published as plain text'}`;
    problems.push({
      severity: 'warning',
      file,
      message,
      fix: `If you trust its command ${JSON.stringify(command)}, set enabled: true.`,
    });
    return own ?? parsePlainText;
  };
  return (entry, problems) => {
    const format = choose(entry, problems);
    return { format, isMarkdown: format === builtIn.md };
  };
}
