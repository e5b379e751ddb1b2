// Finds the name that a typo was meant to be.
import { inDevelopment } from './development';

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

function suggest(name: string, names: string[]): string {
  const apart = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
  // Between equally near names, prefer the name with the same last letter: "nots" means "notes", not "note".
  const cost = (other: string): number => 2 * apart(other) + (name.at(-1) === other.at(-1) ? 0 : 1);
  // Two swapped letters are two steps apart.
  const isSwapped = (other: string): boolean => [...name].sort().join() === [...other].sort().join();
  const isNear = (other: string): boolean =>
    apart(other) <= Math.max(isSwapped(other) ? 2 : 1, name.length / 3);
  const [nearest] = names.filter(isNear).sort((a, b) => cost(a) - cost(b));
  return nearest ? ` Did you mean "${nearest}"?` : '';
}

/** A sentence that suggests the nearest of `names`, with a space before it. It is empty if none is near. */
export const didYouMean = (name: string, names: string[]): string =>
  inDevelopment(() => process.env.NODE_ENV !== 'production' && suggest(name, names)) ?? '';
