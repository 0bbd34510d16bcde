import type { Nodes, Root, Text } from 'mdast';
import { showsAddress } from '../../mdast/nodes.ts';
import type { Places, Report } from '../../source/places.ts';

export interface ExtensionContext {
  places: Places;
  /** The titles of callouts, by kind, in the text's language. */
  calloutTitles: Record<string, string | undefined>;
  report: Report;
}

/** A change to the mdast that either parser gives. */
export type Extension = (root: Root, context: ExtensionContext) => void;

/** Visits the text that is prose: not an address, not escaped, and not in a raw tag for code. */
export function visitProse(node: Nodes, action: (text: Text) => void): void {
  if (node.type === 'text' && !node.data?.isVerbatim) action(node);
  if ('children' in node && !showsAddress(node)) for (const child of node.children) visitProse(child, action);
}
