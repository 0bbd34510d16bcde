import type { Nodes, Root, Text } from 'mdast';
import { showsAddress } from '../../mdast/nodes.ts';

export interface ExtensionContext {
  /** The source, in which a quick look can show that there is nothing to do. */
  text: string;
  /** The titles of callouts, by kind, in the text's language. */
  calloutTitles: Record<string, string | undefined>;
  /** The source parsed afresh, with positions. */
  withPositions(): Root;
  warn(message: string, fix: string, line: number | undefined): void;
}

/** A change to the mdast that either parser gives. */
export type Extension = (root: Root, context: ExtensionContext) => void;

/** Visits the text that is prose: not an address, and not in a raw tag for code. */
export function visitProse(node: Nodes, action: (text: Text) => void): void {
  if (node.type === 'text' && !node.data?.isVerbatim) action(node);
  if ('children' in node && !showsAddress(node)) for (const child of node.children) visitProse(child, action);
}

export function sourceOf({ position }: Nodes, text: string): string {
  return text.slice(position?.start.offset ?? 0, position?.end.offset ?? 0);
}
