// Searches the store's tables. A table's chunks never change, so each is searched once for a text, however large the
// table is and however often the panel renders.
import type { Keyed, Table } from '../../core/slice/table';

/** The first matches in a table, and how many there are in all. */
export interface Matches<T> {
  items: T[];
  count: number;
}

/** Returns a function that finds a table's items that pass a test, up to a limit. */
export function searcher<T extends Keyed>(
  test: (item: T) => boolean,
  limit: number,
): (table: Table<T>) => Matches<T> {
  const known = new WeakMap<object, T[]>();
  return (table) => {
    const matches: Matches<T> = { items: [], count: 0 };
    for (const chunk of table) {
      const found = known.get(chunk) ?? chunk.filter(test);
      known.set(chunk, found);
      matches.count += found.length;
      if (matches.items.length < limit) matches.items.push(...found.slice(0, limit - matches.items.length));
    }
    return matches;
  };
}

/** Whether any text or number in a value has `text`, which is in lower case. */
export function mentions(value: unknown, text: string): boolean {
  if (typeof value !== 'object' || value === null) return `${value as string}`.toLowerCase().includes(text);
  for (const key in value) if (mentions((value as Record<string, unknown>)[key], text)) return true;
  return false;
}
