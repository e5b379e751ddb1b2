// A map that keeps a set of items at each key.

/** Adds an item to the set at a key. */
export function addAt<Key, T>(sets: Map<Key, Set<T>>, key: Key, item: T): void {
  const set = sets.get(key);
  if (set) set.add(item);
  else sets.set(key, new Set<T>().add(item));
}

/** Takes an item out of the set at a key. */
export function removeAt<Key, T>(sets: Map<Key, Set<T>>, key: Key, item: T): void {
  const set = sets.get(key);
  set?.delete(item);
  if (!set?.size) sets.delete(key);
}

/** Each item of the sets, once. */
export const allIn = <T>(sets: ReadonlyMap<string, ReadonlySet<T>>): Set<T> =>
  new Set([...sets.values()].flatMap((set) => [...set]));
