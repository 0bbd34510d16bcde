import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { escapeMarkup } from '../../base/text/clean.ts';
import { ADDRESS_START } from '../../base/text/schemes.ts';
import { exchange } from '../common/one-line.ts';
import type { Protocol } from '../common/protocol.ts';
import {
  type FoundLinks,
  type LinkVerdict,
  linksByLine,
  type PanelLink,
  type ProtocolTools,
  type Reply,
  type ServedFile,
} from '../common/tools.ts';
import { gopherItem, type Item, itemUrl } from './items.ts';
import { isMenuFile, readMenu } from './read-menu.ts';
import { gopherServer, menuAt } from './server.ts';

const ITEM_MARKS: Record<string, string> = { 0: 'TXT', 1: 'DIR', h: 'URL', I: 'IMG', g: 'IMG' };

async function request(url: URL, signal: AbortSignal, limit?: number): Promise<Reply> {
  const { host, port, selector } = gopherItem(url.href) as Item;
  const bytes = await exchange(connect({ host, port: Number(port) }), selector.replace(/[\r\n]/g, ''), signal, limit);
  // gophernicus gives an error as a menu, as text or as HTML, by what it takes the selector to ask for.
  const isError = /^3.*\t|^Error: |<TITLE>Error/.test(bytes.toString('latin1', 0, 1100));
  return { status: 'with an error', body: isError ? undefined : bytes };
}

async function tryLink(url: URL, signal: AbortSignal): Promise<LinkVerdict> {
  return (await request(url, signal)).body ? undefined : { severity: 'error', message: 'answers with an error' };
}

/** Servers change line ends, split long lines, fill in a menu's hosts, and add a footer and a last full stop. */
function isSame(served: Buffer, built: Buffer, path: string, { baseUrl }: Protocol): boolean {
  const essenceOf = (bytes: Buffer, name: string): string => {
    const lines = isMenuFile(path) && readMenu(bytes.toString(), name, gopherItem(baseUrl) as Item);
    const text = lines
      ? lines.map(({ label, item }) => label + (item ? `<${item.selector}>` : '')).join('')
      : bytes.toString();
    return text.replace(/[^!-~]/g, '');
  };
  const [whole, start] = [essenceOf(served, path.replace(/index\.gph$/, 'gophermap')), essenceOf(built, path)];
  return whole.startsWith(start) && (isMenuFile(path) ? /^[^<]*$/ : /^\.?$/).test(whole.slice(start.length));
}

function panelOf(file: ServedFile, link: PanelLink): string | undefined {
  if (isMenuFile(file.path)) {
    const lines = menuAt(file).map(({ label, item }) =>
      item ? `${ITEM_MARKS[item.type] ?? 'BIN'} ${link(itemUrl(item), label)}` : `    ${escapeMarkup(label)}`,
    );
    return `<pre>${lines.join('\n')}</pre>`;
  }
  if (!file.path.endsWith('.txt')) return undefined;
  const parts = readFileSync(file.onDisk, 'utf8').split(new RegExp(`\\b(${ADDRESS_START}\\S+)`));
  return `<pre>${parts.map((part, index) => (index % 2 ? link(part, part) : escapeMarkup(part))).join('')}</pre>`;
}

const readText = (text: string): FoundLinks =>
  linksByLine(text.split('\n').map((line) => /^(?:\[\d+\] | {2})([a-z]+:\/\/\S+)$/.exec(line)?.[1]));

export const gopherTools: ProtocolTools = {
  tree: 'gopher',
  schemes: ['gopher'],
  preview: {
    label: 'Gopher',
    portFlag: 'gopher-port',
    usualPort: 7070,
    urlAt: (authority) => `gopher://${authority}/1/`,
    createServer: ({ site }) => gopherServer(site),
    panelOf,
  },
  readerFor(path, { baseUrl }) {
    const hole = gopherItem(baseUrl);
    if (hole && isMenuFile(path))
      return (text) => linksByLine(readMenu(text, path, hole).map(({ item }) => item && itemUrl(item)));
    return hole && path.endsWith('.txt') ? readText : undefined;
  },
  limitPassedBy(url, isOwn) {
    const selector = gopherItem(url)?.selector ?? '';
    if (Buffer.byteLength(selector) > 255) return "has a selector longer than Gopher's 255 bytes";
    const refused = isOwn ? /\.\.|\/\.|[?;]|%[\da-f]{2}|#[0-7]{3}/i.exec(selector) : undefined;
    return refused ? `holds "${refused[0]}", which Gopher servers refuse or misread` : undefined;
  },
  tryLink,
  live: {
    request,
    isSame,
    otherIndex: 'menus in another dialect',
    fixes: {
      index: "Set gopher.dialect to 'gph' for geomyidae, or to 'gophermap' for other servers.",
      manifest: 'Have the server refuse names that start with a full stop.',
    },
  },
};
