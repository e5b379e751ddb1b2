// Registers and unregisters entries as they mount and unmount.
import { type Engine, commitInitialData, keepForHydration } from '../engine/engine';
import { addReader, readersByKey, removeReader } from '../engine/readers';
import type { Reader } from '../engine/types/reader';
import type { Target } from '../entities/target';
import { release, startCollecting } from '../garbage/collecting';
import { loadableOf } from '../slice/selectors';
import { abortUnneeded, loadFor } from './loads';

/** The keys that a reader subscribes to, which also keeps their data from being collected. */
function keysOf({ target, previousKey }: Reader): string[] {
  const keys = [target.key];
  if (target.kind === 'list') keys.push(target.collection);
  if (target.temporary && target.temporary.key !== target.key) keys.push(target.temporary.key);
  if (previousKey && previousKey !== target.key) keys.push(previousKey);
  return keys;
}

/** Subscribes a reader to changes of its keys. */
export function mount(engine: Engine, reader: Reader): void {
  keepForHydration(engine);
  startCollecting(engine);
  commitInitialData(engine);
  for (const key of keysOf(reader)) addReader(engine, key, reader);
}

/** Unsubscribes a reader. If no other reader needs its keys, their loads are aborted and their `gcTime` starts. */
export function unmount(engine: Engine, reader: Reader): void {
  const { target } = reader;
  const keys = keysOf(reader);
  for (const key of keys) removeReader(engine, key, reader);
  // Wait a moment: StrictMode, or a page that replaces another, may mount the same key again at once.
  queueMicrotask(() => {
    for (const key of keys) {
      if (readersByKey(engine).has(key) || key === target.collection) continue;
      abortUnneeded(engine, key);
      release(engine, key);
    }
  });
}

/** Loads for a reader that has `load`, unless the reader has unmounted meanwhile. */
export function loadIfMounted(engine: Engine, reader: Reader): void {
  if (reader.entry.load && readersByKey(engine).get(reader.target.key)?.has(reader))
    loadFor(engine, reader, 'mount');
}

function loadIfNew(engine: Engine, reader: Reader): void {
  if (loadableOf(engine.slice, reader.target)?.loadedAt === undefined) loadIfMounted(engine, reader);
}

/** Moves a reader to the record that its id leads to now. */
export function moveReader(engine: Engine, reader: Reader, target: Target): void {
  // An alias such as `random` gives another record on each load. If a move caused a load, two entries on that alias
  // would keep moving each other.
  const staysAlias = reader.target.alias !== undefined && target.alias !== undefined;
  unmount(engine, reader);
  reader.target = target;
  mount(engine, reader);
  reader.notify();
  // Wait until the load that revealed the new id has been stored.
  if (!staysAlias) queueMicrotask(() => loadIfNew(engine, reader));
}
