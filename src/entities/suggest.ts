// Finds the name that a typo was meant to be.

/** Levenshtein's distance, worked out row by row. */
function distance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = (above[j] as number) + (a[i] === b[j] ? 0 : 1);
      row.push(Math.min(replaced, (above[j + 1] as number) + 1, (row[j] as number) + 1));
    }
    above = row;
  }
  return above[b.length] as number;
}

/** A sentence that suggests the nearest of `names`, with a space before it. */
export function didYouMean(name: string, names: string[]): string {
  // Of two that are as near, take the one that ends alike: "nots" is a plural.
  const cost = (other: string): number => 2 * distance(name, other) + (name.at(-1) === other.at(-1) ? 0 : 1);
  const [nearest] = names.sort((a, b) => cost(a) - cost(b));
  return nearest ? ` Did you mean "${nearest}"?` : '';
}
