// Finding things by their offsets in a text.

/** In a list that is sorted by `keyOf`, the index of the last item whose key is at most `key`, or else 0. */
export function lastAtMost<Item>(items: readonly Item[], key: number, keyOf: (item: Item) => number): number {
  let low = 0;
  let high = items.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (keyOf(items[middle] as Item) <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
