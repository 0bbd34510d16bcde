import { posix } from 'node:path';
import { expandTabs } from '../../base/text/columns.ts';
import type { Item } from './items.ts';

export interface MenuLine {
  label: string;
  /** Absent for a line of text. */
  item?: Item;
}

const ITEM_TYPE = /^[\da-zA-Z+;<]/;

export function isMenuFile(path: string): boolean {
  return /(?:^|\/)gophermap$|\.gph$/.test(path);
}

/** The menu at `path`, as an item that relative selectors can start from. */
export function folderOf(path: string, home: Item): Item {
  return { ...home, selector: home.selector + path.slice(0, path.lastIndexOf('/') + 1) };
}

/** Reads one line of a gophermap, filling in what it leaves to the server. Anything else is text. */
export function readMenuLine(line: string, folder: Item): MenuLine {
  const [first = '', selector, host, port] = line.split('\t');
  if (selector === undefined) return { label: line };
  if (!ITEM_TYPE.test(first)) return { label: expandTabs(line) };
  const [type, label] = [first.slice(0, 1), first.slice(1)];
  if (type === 'i') return { label };
  if (host) return { label, item: { type, selector, host, port: port || '70' } };
  const absolute = /^(?:\/|URL:)/.test(selector) ? selector : posix.join(folder.selector, selector || label);
  return { label, item: { ...folder, type, selector: absolute } };
}

function asGophermapLine(gph: string): string {
  const fields = /^\[(.*)\]$/
    .exec(gph)?.[1]
    ?.split(/(?<!\\)\|/)
    .map((field) => field.replaceAll('\\|', '|'));
  if (fields?.length !== 5) return expandTabs(gph);
  const [type, label, selector, host, port] = fields;
  return [`${type}${label}`, selector, host === 'server' ? '' : host, port === 'port' ? '' : port].join('\t');
}

/** Reads a menu file of either dialect. It obeys no directives. */
export function readMenu(text: string, path: string, home: Item): MenuLine[] {
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  return lines.map((line) => readMenuLine(path.endsWith('.gph') ? asGophermapLine(line) : line, folderOf(path, home)));
}

/** What is wrong with a line that a template meant as an item. */
export function faultInMenuLine(line: string): string | undefined {
  const [first = '', selector, host, port, ...rest] = line.split('\t');
  if (selector === undefined)
    return /^\[.\|.*\|.*\|.*\|.*\]$/.test(line) ? "has geomyidae's form, and is shown as text" : undefined;
  if (!ITEM_TYPE.test(first)) return 'has tabs but no item type, and is shown as text';
  if (rest.some((field) => field !== '+')) return 'has more than four fields';
  if (first.startsWith('i') || !host) return undefined;
  if (/[\s/]/.test(host)) return 'has no host name in its third field';
  return port && !(/^\d+$/.test(port) && Number(port) < 65_536) ? 'has no port number in its fourth field' : undefined;
}
