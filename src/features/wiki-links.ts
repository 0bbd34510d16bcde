import { posix } from 'node:path';
import { slug } from 'github-slugger';
import type { Parents, PhrasingContent, RootContent } from 'mdast';
import { mediaKindOf } from '../base/text/media-types.ts';
import { encodePath, withoutExtension } from '../base/text/urls.ts';
import { isSourceOfKind } from '../document/formats.ts';
import { textNode, textOf } from '../document/mdast/nodes.ts';
import type { Plugin, TextContext } from '../site/config/plugin-types.ts';

type Context = TextContext & { text: string };

const WIKI_LINK = /(!?\[\[[^[\]\n]{1,200}\]\])/;

const linkTo = (file: string, { entry }: TextContext): string =>
  encodePath(posix.relative(`/${posix.dirname(entry.source)}`, `/${file}`));

/** The link to the one entry that `name` means. A heading may follow a `#`, unless the title itself has one. */
function urlFor(name: string, near: string, context: Context): string | undefined {
  if (/^#\S/.test(name)) return `#${slug(name.slice(1))}`;
  const [, title = name, heading] = context.entriesNamed(name).length > 0 ? [] : (/^(.+)#(.+)$/.exec(name) ?? []);
  const [target, rival] = context.entriesNamed(title);
  if (target && !rival) return linkTo(target.source, context) + (heading ? `#${slug(heading.trim())}` : '');
  if (rival) context.warn(`the link to "${name}" could mean "${target?.id}" or "${rival.id}"`, 'Use the id.', near);
  else
    context.warn(
      `the link to "${name}" names no published entry`,
      "Use an entry's title, id or alias, or escape a bracket with \\.",
      near,
    );
  return undefined;
}

/** A file of that name: the one beside the text, or else the only one. */
function fileNamed(name: string, near: string, context: Context): string | undefined {
  const files =
    /\.(?!md$|gmi$)\w{2,5}$/i.test(name) && context.entriesNamed(name).length === 0 ? context.filesNamed(name) : [];
  const beside = files.find((file) => file === posix.join(posix.dirname(context.entry.source), name));
  if (!beside && files.length > 1)
    context.warn(`"${name}" could mean ${files.join(' or ')}, and the first is taken`, 'Write its folder too.', near);
  return beside ?? files[0];
}

/** `before` is the text that leads up to it. */
function wikiNode(written: string, before: string, context: Context): PhrasingContent | undefined {
  const isEmbed = written.startsWith('!');
  const inside = written.slice(isEmbed ? 3 : 2, -2);
  const [name = '', ...options] = inside.split('|').map((text) => text.trim());
  const file = fileNamed(name.replace(/#.*/, ''), written, context);
  if (file && isEmbed && mediaKindOf(file)) {
    const [, width] = /^(\d+)(?:x\d+)?$/.exec(options.at(-1) ?? '') ?? [];
    const alt = options.slice(0, width ? -1 : undefined).join(' ') || withoutExtension(posix.basename(file));
    return { type: 'image', url: linkTo(file, context), alt, data: width ? { width: Number(width) } : undefined };
  }
  // As in `x[[1]]`, `[[1, 2]]` and the shell's `[[ -f x ]]`.
  const followsCode = !isEmbed && /[\w)\]]$/.test(before.slice(-1));
  const hasLetters = /\p{L}/u.test(name);
  const isNamed = file !== undefined || context.entriesNamed(name.replace(/(?<=.)#.*/, '')).length > 0;
  if (followsCode ? !hasLetters || !isNamed : !isNamed && (!hasLetters || /^\s|^:/.test(inside))) return undefined;
  // A name with an escape or an entity in it was not meant as one, unless something has it.
  if (!isNamed && !context.text.includes(`[[${name}`)) return undefined;
  const url = file ? linkTo(file, context) : urlFor(name.replace(/\.md(?=#|$)/, ''), written, context);
  const label = options[0] ?? name.replace(/^#(?=\S)/, '').replace(/#(?=\S)/, ': ');
  return url ? { type: 'link', url, children: [textNode(label)] } : undefined;
}

function splitText(value: string, context: Context): PhrasingContent[] {
  return value.split(WIKI_LINK).map((part, index, parts) => {
    return (index % 2 === 1 && wikiNode(part, parts[index - 1] || parts[index - 2] || '', context)) || textNode(part);
  });
}

function link(parent: Parents, context: Context): void {
  const children: RootContent[] = parent.children;
  const linked = children.flatMap((node): RootContent[] => {
    if (node.type === 'text')
      return node.value.includes('[[') && !node.data?.isVerbatim ? splitText(node.value, context) : [node];
    if (node.type === 'link' && node.url === '' && node.children.length > 0) {
      const url = urlFor(textOf(node), `${textOf(node).slice(-20)}]()`, context);
      return url ? [{ ...node, url }] : node.children;
    }
    if ('children' in node && node.type !== 'link' && node.type !== 'linkReference') link(node, context);
    return [node];
  });
  Object.assign(parent, { children: linked });
}

/** `[[Page Title]]`, `[[Page Title|label]]`, `![[pot.png]]` and `[Page Title]()`. */
export const wikiLinks: Plugin = {
  name: 'Wiki links',
  transform(root, context) {
    const { text, entry } = context;
    if ((text.includes('[[') || text.includes(']()')) && !isSourceOfKind('gemtext', entry.source)) link(root, context);
  },
};
