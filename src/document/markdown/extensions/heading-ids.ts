import { lineAt } from '../../../base/text/clean.ts';
import { visit } from '../../mdast/nodes.ts';
import type { Extension } from './extension.ts';

const ATTRIBUTES = /\{:? *((?:(?:[#.][\p{L}\p{N}_][\p{L}\p{N}_.:-]*|[\w-]+="[^"]*")(?: +|(?=\})))+)\}$/u;

/** `## Hot water {#water}`. Classes beside the id mean nothing to our theme, and go. */
export const headingIds: Extension = (root, { text, warn }) => {
  if (!/\{:? *[#.]/.test(text)) return;
  const taken = new Set<string>();
  visit(root, (node) => {
    const last = node.type === 'heading' ? node.children.at(-1) : undefined;
    const [braces, attributes = ''] = (last?.type === 'text' && ATTRIBUTES.exec(last.value.slice(-300))) || [];
    if (node.type !== 'heading' || last?.type !== 'text' || !braces || text.includes(`\\${braces}`)) return;
    if (!/(?:^| )[#.]\D|^#/.test(attributes)) return;
    last.value = last.value.slice(0, -braces.length).trimEnd();
    const id = /(?:^| )#(\S+)/.exec(attributes)?.[1];
    if (id === undefined) return;
    if (taken.has(id))
      warn(
        `another heading has the id "${id}", so this one gets its own`,
        'Change one.',
        lineAt(text, text.lastIndexOf(braces)),
      );
    else node.data = { id };
    taken.add(id);
  });
};
