// Finds the name that a typo was meant to be.

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const above = row;
    let left = i;
    row = above.map(
      (up, j) => (left = Math.min(up + 1, left + 1, (above[j - 1] ?? i + 1) + +(a[i] !== b[j - 1]))),
    );
  }
  return row.pop() ?? 0;
}

/** A sentence that suggests the nearest of `names`, with a space before it. */
export function didYouMean(name: string, names: string[]): string {
  // Of two that are as near, take the one that ends alike: "nots" is a plural.
  const cost = (other: string): number => 2 * distance(name, other) + +(name.at(-1) !== other.at(-1));
  const [nearest] = names.sort((a, b) => cost(a) - cost(b));
  return nearest ? ` Did you mean "${nearest}"?` : '';
}
