// What happens as entries come and go.
import { release, releaseAll } from '../cache/garbage';
import { type Engine, commitInitialData } from '../engine/engine';
import { addAt, removeAt } from '../engine/readers';
import type { Reader } from '../engine/types/reader';
import type { Target } from '../entities/target';
import { loadableOf } from '../store/selectors';
import { abortUnneeded, loadFor } from './loads';

/** The keys whose changes a reader hears of, and which it holds in the store. */
function keysOf({ target, previousKey }: Reader): string[] {
  const keys = [target.key];
  if (target.kind === 'list') keys.push(target.collection);
  if (target.temporary && target.temporary.key !== target.key) keys.push(target.temporary.key);
  if (previousKey && previousKey !== target.key) keys.push(previousKey);
  return keys;
}

/** Makes a reader hear of changes. */
export function mount(engine: Engine, reader: Reader): void {
  if (!engine.hasMounted) {
    engine.hasMounted = true;
    engine.hydration ??= engine.slice;
    releaseAll(engine);
  }
  commitInitialData(engine);
  for (const key of keysOf(reader)) addAt(engine.readers, key, reader);
}

/** Ends what `mount` began. */
export function unmount(engine: Engine, reader: Reader): void {
  const { target } = reader;
  const keys = keysOf(reader);
  for (const key of keys) removeAt(engine.readers, key, reader);
  // StrictMode, and a page that replaces another, mount the same key again at once.
  queueMicrotask(() => {
    for (const key of keys) {
      if (engine.readers.has(key) || key === target.collection) continue;
      abortUnneeded(engine, key);
      release(engine, key);
    }
  });
}

/** Loads for a reader that asks for it, unless the reader has unmounted meanwhile. */
export function loadIfMounted(engine: Engine, reader: Reader): void {
  if (reader.entry.load && engine.readers.get(reader.target.key)?.has(reader))
    loadFor(engine, reader, 'mount');
}

function loadIfNew(engine: Engine, reader: Reader): void {
  if (loadableOf(engine.slice, reader.target)?.loadedAt === undefined) loadIfMounted(engine, reader);
}

/** Moves a reader to the record that its id leads to now. */
export function moveReader(engine: Engine, reader: Reader, target: Target): void {
  // Two entries on an alias such as `random` must not chase each other.
  const staysAlias = reader.target.alias !== undefined && target.alias !== undefined;
  unmount(engine, reader);
  reader.target = target;
  mount(engine, reader);
  reader.notify();
  // The load that has told of the new id is stored first.
  if (!staysAlias) queueMicrotask(() => loadIfNew(engine, reader));
}
