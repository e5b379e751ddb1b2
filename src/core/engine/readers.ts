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

/** Keeps the first reader for each distinct `view`. */
export const onePerView = <T extends Pick<Reader, 'target'>>(readers: readonly T[]): T[] =>
  readers.filter(
    ({ target }, index) => readers.findIndex((other) => other.target.view === target.view) === index,
  );
