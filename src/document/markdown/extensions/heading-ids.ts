import { visit } from '../../mdast/nodes.ts';
import { startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

const ATTRIBUTES = /\{:? *((?:(?:[#.][\p{L}\p{N}_][\p{L}\p{N}_.:-]*|[\w-]+="[^"]*")(?: +|(?=\})))+)\}$/u;

/** `## Hot water {#water}`. Classes beside the id mean nothing to our theme, and go. */
export const headingIds: Extension = (root, { places: { text }, report }) => {
  if (!/\{:? *[#.]/.test(text)) return;
  const taken = new Set<string>();
  visit(root, (node) => {
    const last = node.type === 'heading' ? node.children.at(-1) : undefined;
    const [braces, attributes = ''] = (last?.type === 'text' && ATTRIBUTES.exec(last.value.slice(-300))) || [];
    if (node.type !== 'heading' || last?.type !== 'text' || !braces || last.data?.isVerbatim) return;
    if (!/(?:^| )[#.]\D|^#/.test(attributes)) return;
    last.value = last.value.slice(0, -braces.length).trimEnd();
    const id = /(?:^| )#(\S+)/.exec(attributes)?.[1];
    if (id === undefined) return;
    const message = `another heading has the id "${id}", so this one gets its own`;
    if (taken.has(id)) report({ severity: 'warning', message, fix: 'Change one.', offset: startOf(node) });
    else node.data = { id };
    taken.add(id);
  });
};
