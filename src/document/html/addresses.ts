// Notes the addresses in raw HTML, so that a renderer can write them for any page and change no other byte.
import type { Html } from 'mdast';
import type { AddressAttribute } from '../mdast/nodes.ts';

const URL_ATTRIBUTES = new Set(['href', 'src', 'srcset', 'poster', 'data']);
const SRCSET_URL = /(?<=^\s*|,\s*)([^\s,](?:\S*[^\s,])?)/;

/** `start` and `end` are where the whole attribute stands in the node's text. */
export function noteAttribute(node: Html, name: string, value: string, start: number, end: number): void {
  if (!URL_ATTRIBUTES.has(name) || end > node.value.length) return;
  node.data ??= {};
  node.data.addresses ??= [];
  node.data.addresses.push({
    start: start + node.value.slice(start, end).search(/(?<==\s*)\S/),
    end,
    parts: name === 'srcset' ? value.split(SRCSET_URL) : ['', value],
  });
}

export const urlsOf = ({ parts }: AddressAttribute): string[] => parts.filter((_, index) => index % 2 === 1);
