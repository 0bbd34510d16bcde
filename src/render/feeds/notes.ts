// The notes of a site as a tinylog and as a twtxt file, which are how people follow short posts on the small net.

import type { RootContent } from 'mdast';
import { oneLine, withoutControls } from '../../base/text/clean.ts';
import { encodeUrl } from '../../base/text/urls.ts';
import { gemtextLines } from '../../document/gemtext.ts';
import { allBlocks, isBlockNode } from '../../document/mdast/nodes.ts';
import { isOwnLabel, type PlainContext, plainLine } from '../../protocols/common/plain.ts';
import type { Protocol } from '../../protocols/common/protocol.ts';
import { clockAt } from '../../site/config/dates.ts';
import type { Settings } from '../../site/config/settings-schema.ts';
import type { Post, Site } from '../../site/model.ts';
import { digestOfEntries } from '../dependencies/digests.ts';
import type { Job } from '../jobs/job.ts';
import type { Scope } from '../jobs/scope.ts';

interface NoteFeed {
  name: string;
  path: string;
  /** Its media type. */
  type: string;
  write(notes: Post[], protocol: Protocol, scope: Scope): string;
}

/** A blank line would end the entry, and a heading of the first two levels would start another. */
function tinylogEntry(note: Post, protocol: Protocol, scope: Scope): string {
  const [document, context] = scope.body(note, scope.linker({ protocol }), '');
  const lines = gemtextLines(protocol.renderBody(document, { ...context, isAside: true }))
    .filter(({ raw }) => /\S/.test(raw))
    .map(({ kind, raw, text }) => (kind === 'heading' ? `### ${text}` : raw.replace(/^#/, ' #')));
  const { clock, offset } = clockAt(note.date, scope.site.settings.timeZone);
  const about = note.link ? [`=> ${encodeUrl(note.link)}`] : [];
  return [`## ${note.date.day} ${clock} ${offset}`, ...lines, ...about].join('\n');
}

const TINYLOG: NoteFeed = {
  name: 'Tinylog',
  path: 'tinylog.gmi',
  type: 'text/gemini',
  write(notes, protocol, scope) {
    const { title, author } = scope.site.settings;
    const entries = notes.map((note) => tinylogEntry(note, protocol, scope));
    return `${[`# ${title}`, ...(author ? [`author: ${author}`] : []), ...entries].join('\n\n')}\n`;
  },
};

function linesIn(node: RootContent, context: PlainContext): string[] {
  if (node.type === 'code') return [node.value];
  if (!('children' in node)) return [];
  const children: RootContent[] = node.children;
  return children.some(isBlockNode) || node.type === 'list'
    ? children.flatMap((child) => linesIn(child, context))
    : [plainLine(node as Parameters<typeof plainLine>[0], context)];
}

function twt(note: Post, protocol: Protocol, scope: Scope): string {
  const [document, context] = scope.body(note, scope.linker({ protocol }), '');
  const cite = (url: string, label: string): string => (label && isOwnLabel(url, label) ? '' : ` <${url}>`);
  // Replies refer to a twt by a hash of its time and words, so adding marks for emphasis would break them.
  const marks = { emphasis: 'none' } as const;
  const lines = allBlocks(document.plain).flatMap((block) => linesIn(block, { ...context, marks, cite }));
  const text = oneLine([...lines, encodeUrl(note.link ?? '')].join(' '));
  return `${new Date(note.date.time).toISOString().slice(0, 19)}Z\t${text}`;
}

const TWTXT: NoteFeed = {
  name: 'twtxt',
  path: 'twtxt.txt',
  type: 'text/plain',
  write(notes, protocol, scope) {
    const { title, author = title } = scope.site.settings;
    const head = [`# nick = ${author.replace(/\s+/g, '_')}`, `# url = ${protocol.absoluteUrl(this.path)}`];
    // Clients may fetch only what was added at the end.
    return `${[...head, ...notes.map((note) => twt(note, protocol, scope)).reverse()].join('\n')}\n`;
  },
};

export function noteFeedsIn({ tree }: Protocol, { notes }: Settings): NoteFeed[] {
  return [...(notes.tinylog && tree === 'gemini' ? [TINYLOG] : []), ...(notes.twtxt ? [TWTXT] : [])];
}

export function noteJobs({ posts, settings }: Site, protocols: Protocol[]): Job[] {
  const placed = protocols.flatMap((protocol) => noteFeedsIn(protocol, settings).map((feed) => ({ protocol, feed })));
  if (placed.length === 0) return [];
  const notes = posts.filter(({ isNote }) => isNote);
  const outputs = placed.map(({ protocol, feed }): Job['outputs'][number] => {
    const { tree, transliterate = (text: string): string => text } = protocol;
    const own = notes.filter(({ trees }) => trees.includes(tree));
    return {
      tree,
      path: feed.path,
      role: 'feed',
      render: (scope) => transliterate(withoutControls(feed.write(own, protocol, scope))),
    };
  });
  return [{ id: 'the notes', origin: 'the setting notes', inputs: digestOfEntries(notes), outputs }];
}
