import { startOf } from '../../source/places.ts';
import type { Extension } from './extension.ts';

const ATTRIBUTES = /\{:? *((?:(?:[#.][\p{L}\p{N}_][\p{L}\p{N}_.:-]*|[\w-]+="[^"]*")(?: +|(?=\})))+)\}$/u;

/** `## Hot water {#water}`. Classes beside the id mean nothing to our theme, and go. */
export const headingIds: Extension = (_, { places, report }) => {
  const taken = new Set<string>();
  for (const node of places.nodes) {
    if (node.type !== 'heading') continue;
    const last = node.children.at(-1);
    const [braces, attributes = ''] =
      (last?.type === 'text' && last.value.endsWith('}') && ATTRIBUTES.exec(last.value.slice(-300))) || [];
    if (last?.type !== 'text' || !braces || last.data?.isVerbatim) continue;
    if (!/(?:^| )[#.]\D|^#/.test(attributes)) continue;
    last.value = last.value.slice(0, -braces.length).trimEnd();
    const id = /(?:^| )#(\S+)/.exec(attributes)?.[1];
    if (id === undefined) continue;
    const message = `another heading has the id "${id}", so this one gets its own`;
    if (taken.has(id)) report({ severity: 'warning', message, fix: 'Change one.', offset: startOf(node) });
    else node.data = { id };
    taken.add(id);
  }
};
