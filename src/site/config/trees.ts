export const TREES = ['html', 'gemini', 'gopher'] as const;

/** One of the three published forms of a site. */
export type Tree = (typeof TREES)[number];

export type PerTree<Value> = Partial<Record<Tree, Value>>;

/** `_gemini/` or `_gopher/`, for a file of static/ that is for that tree alone. Otherwise empty. */
export function ownFolderOf(name: string): string {
  return name.startsWith('_')
    ? (TREES.slice(1)
        .map((tree) => `_${tree}/`)
        .find((folder) => name.startsWith(folder)) ?? '')
    : '';
}
