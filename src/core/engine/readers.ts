// The mounted entries (readers), by the keys that they read.
import { addAt, removeAt } from '../helpers/sets';
import { type Engine, countChange, perEngine } from './engine';
import { perKey } from './session';
import type { Reader } from './types/reader';

const setsOf = perEngine('readers', () => new Map<string, Set<Reader>>());

/** The mounted entries, by key. A list's reader is also under the list's collection. */
export const readersByKey: (engine: Engine) => ReadonlyMap<string, ReadonlySet<Reader>> = setsOf;

/** Has a reader notified of a key's changes. */
export const addReader = (engine: Engine, key: string, reader: Reader): void =>
  addAt(setsOf(engine), key, reader);

/** Undoes {@link addReader}. */
export const removeReader = (engine: Engine, key: string, reader: Reader): void =>
  removeAt(setsOf(engine), key, reader);

/** For each key, the keys of the records that show it through a relation. */
export const dependentsOf = perKey<Set<string>>('dependents');

/** Tells a key's readers of a change that is not in the slice. */
export function notifyReaders(engine: Engine, key: string): void {
  countChange(engine);
  for (const reader of readersByKey(engine).get(key) ?? []) reader.notify();
}

/** The mounted entries whose own target has this key. */
export const readersOf = (engine: Engine, key: string): Reader[] =>
  [...(readersByKey(engine).get(key) ?? [])].filter((reader) => reader.target.key === key);

/** Keeps the first reader for each distinct `view`. */
export const onePerView = <T extends Pick<Reader, 'target'>>(readers: readonly T[]): T[] =>
  readers.filter(
    ({ target }, index) => readers.findIndex((other) => other.target.view === target.view) === index,
  );
