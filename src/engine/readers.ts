// Finds and notifies the mounted entries (readers) of a key.
import type { Engine } from './engine';
import type { Reader } from './types/reader';

/** Tells a key's readers of a change that is not in the slice. */
export function notifyReaders(engine: Engine, key: string): void {
  engine.version++;
  for (const reader of engine.readers.get(key) ?? []) reader.notify();
}

/** The mounted entries whose own target has this key. */
export const readersOf = (engine: Engine, key: string): Reader[] =>
  [...(engine.readers.get(key) ?? [])].filter((reader) => reader.target.key === key);

/** Adds an item to the set at a key. */
export function addAt<T>(sets: Map<string, Set<T>>, key: string, item: T): void {
  const set = sets.get(key);
  if (set) set.add(item);
  else sets.set(key, new Set<T>().add(item));
}

/** Takes an item out of the set at a key. */
export function removeAt<T>(sets: Map<string, Set<T>>, key: string, item: T): void {
  const set = sets.get(key);
  set?.delete(item);
  if (!set?.size) sets.delete(key);
}

/** Each item of the sets, once. */
export const allIn = <T>(sets: Map<string, Set<T>>): Set<T> =>
  new Set([...sets.values()].flatMap((set) => [...set]));

/** Keeps the first reader for each distinct `view`. */
export const onePerView = <T extends Pick<Reader, 'target'>>(readers: readonly T[]): T[] =>
  readers.filter(
    ({ target }, index) => readers.findIndex((other) => other.target.view === target.view) === index,
  );
