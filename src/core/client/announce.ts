// After each action, notifies the readers whose data has changed.
import type { Engine } from '../engine/engine';
import { dependentsOf, readersByKey } from '../engine/readers';
import type { Reader } from '../engine/types/reader';
import { collectionOf, parseKey } from '../entities/keys';
import { release } from '../garbage/collecting';
import type { Slice, Tables } from '../slice/slice';
import { changedKeys } from '../slice/table';

/** Groups sorted keys into runs that belong to the same collection. */
function byCollection(keys: readonly string[]): [collection: string, keys: string[]][] {
  const runs: [string, string[]][] = [];
  for (const key of keys) {
    const collection = collectionOf(key);
    const run = runs[runs.length - 1];
    if (run?.[0] === collection) run[1].push(key);
    else runs.push([collection, [key]]);
  }
  return runs;
}

/** Notifies the readers of what differs between two slices, and notes what may have become garbage. */
export function announce(engine: Engine, former: Slice): void {
  const affected = new Set<Reader>();
  const [readers, dependents] = [readersByKey(engine), dependentsOf(engine)];
  const addReaders = (key: string): void => readers.get(key)?.forEach((reader) => affected.add(reader));
  // The keys of the records that show a changed record through a relation. The set grows while it is walked.
  const owners = new Set<string>();
  const addOwners = (key: string): void => dependents.get(key)?.forEach((owner) => owners.add(owner));
  const changedIn = (name: keyof Tables): string[] => changedKeys(former[name], engine.slice[name]);

  // Lists come first: the component that shows a list must learn of a delete before the deleted row's component does.
  const listed = new Set<string>();
  for (const key of changedIn('lists')) {
    listed.add(parseKey(key).collection);
    addReaders(key);
    addOwners(key);
    release(engine, key);
  }
  for (const name of ['records', 'drafts', 'writes'] as const) {
    for (const [collection, keys] of byCollection(changedIn(name))) {
      if (name !== 'drafts') addReaders(collection);
      if (name === 'writes') addOwners(collection);
      // Rows are collected together with their list, which saves tracking an expiry for each row.
      const isListed = name === 'records' && listed.has(collection);
      for (const key of keys) {
        if (name !== 'drafts') addOwners(key);
        if (readers.has(key)) addReaders(key);
        else if (!isListed) release(engine, key);
      }
    }
  }
  for (const key of owners) {
    addReaders(key);
    addReaders(collectionOf(key));
    addOwners(key);
  }
  for (const reader of affected) reader.notify();
}
