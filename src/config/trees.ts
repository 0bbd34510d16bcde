export const TREES = ['html', 'gemini', 'gopher'] as const;

/** One of the three published forms of a site. */
export type Tree = (typeof TREES)[number];

export type PerTree<Value> = Partial<Record<Tree, Value>>;
