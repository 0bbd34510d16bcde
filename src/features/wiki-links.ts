import { posix } from 'node:path';
import { slug } from 'github-slugger';
import type { Parents, PhrasingContent, RootContent } from 'mdast';
import { encodePath } from '../base/text/urls.ts';
import { textOf } from '../document/mdast/nodes.ts';
import type { Plugin, TextContext } from '../site/config/plugin-types.ts';

const WIKI_LINK = /(\[\[[^[\]\n]{1,200}\]\])/;

/** The link to the one entry that `name` means. A heading may follow a `#`, unless the title itself has one. */
function urlFor(name: string, near: string, context: TextContext): string | undefined {
  if (/^#\S/.test(name)) return `#${slug(name.slice(1))}`;
  const [, title = name, heading] = context.entriesNamed(name).length > 0 ? [] : (/^(.+)#(.+)$/.exec(name) ?? []);
  const [target, rival] = context.entriesNamed(title);
  if (target && !rival)
    return (
      encodePath(posix.relative(`/${posix.dirname(context.entry.source)}`, `/${target.source}`)) +
      (heading ? `#${slug(heading.trim())}` : '')
    );
  if (rival) context.warn(`the link to "${name}" could mean "${target?.id}" or "${rival.id}"`, 'Use the id.', near);
  else
    context.warn(
      `the link to "${name}" names no published entry`,
      "Use an entry's title, id or alias, or escape a bracket with \\.",
      near,
    );
  return undefined;
}

function splitText(value: string, source: string, context: TextContext): PhrasingContent[] {
  return value.split(WIKI_LINK).map((part, index): PhrasingContent => {
    // Brackets that were escaped do not stand so in the source.
    const isLink =
      index % 2 === 1 &&
      source.includes(part) &&
      source
        .split(part)
        .slice(0, -1)
        .some((before) => !before.endsWith('\\'));
    const [name = '', label = name.replace(/^#(?=\S)/, '').replace(/#(?=\S)/, ': ')] = part
      .slice(2, -2)
      .split('|')
      .map((text) => text.trim());
    const url = isLink ? urlFor(name, part, context) : undefined;
    return url ? { type: 'link', url, children: [{ type: 'text', value: label }] } : { type: 'text', value: part };
  });
}

function link(parent: Parents, source: string, context: TextContext): void {
  const children: RootContent[] = parent.children;
  const linked = children.flatMap((node): RootContent[] => {
    if (node.type === 'text') return node.value.includes('[[') ? splitText(node.value, source, context) : [node];
    if (node.type === 'link' && node.url === '' && node.children.length > 0) {
      const url = urlFor(textOf(node), `${textOf(node).slice(-20)}]()`, context);
      return url ? [{ ...node, url }] : node.children;
    }
    if ('children' in node && node.type !== 'link' && node.type !== 'linkReference') link(node, source, context);
    return [node];
  });
  Object.assign(parent, { children: linked });
}

/** `[[Page Title]]`, `[[Page Title|label]]` and `[Page Title]()`. */
export const wikiLinks: Plugin = {
  name: 'Wiki links',
  transform(root, context) {
    const { text, entry } = context;
    if ((text.includes('[[') || text.includes(']()')) && !/\.(?:gmi|gemini)$/i.test(entry.source))
      link(root, text.replaceAll('\\|', '|'), context);
  },
};
