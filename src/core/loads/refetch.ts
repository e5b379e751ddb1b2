// Says which lists a write or a push has made stale.
import type { Engine } from '../engine/engine';
import { loadsOf } from '../engine/load-queues';
import { readersByKey, readersOf } from '../engine/readers';
import { type Id, isFiltered, isNumbered, parseKey } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Cause } from '../http/connection';
import { type Slice, isFresh } from '../slice/slice';
import { find, scan } from '../slice/table';
import { invalidateKeys, listsInUse } from './invalidate';
import { isLong } from './lists/pages';

/**
 * The keys of the lists that may hold a target's record: those of its collection, except the lists of other parents.
 */
function listsAround(engine: Engine, { key, collection, parent }: Target): string[] {
  const parentKey = find(engine.slice.records, key)?.parent ?? parent?.key;
  return listsInUse(engine, collection).filter((list) => {
    const owner = parseKey(list).parent;
    return !parentKey || !owner || owner === parentKey;
  });
}

/** Invalidates lists after a write, and reloads those on screen. */
export function refetchLists(engine: Engine, keys: readonly string[], cause: Cause, updated?: Id): void {
  if (!keys.length) return;
  const isWanted = (key: string): boolean => {
    const readers = readersOf(engine, key);
    return !readers.length || readers.some(({ entry }) => entry.refetchOnWrite !== false);
  };
  void invalidateKeys(
    engine,
    keys.filter(isWanted),
    cause,
    ({ entry, target }) => entry.load ?? find(engine.slice.lists, target.key)?.paging,
    updated,
  );
}

/** Reloads the filtered lists after a write, since only the server knows which of them hold the record now. */
export function refetchFiltered(engine: Engine, target: Target, cause: Cause): void {
  refetchLists(engine, listsAround(engine, target).filter(isFiltered), cause);
}

/**
 * Whether a long list was up to date apart from updates of its rows, and has not been read since the latest update was
 * sent.
 */
function wasRight(engine: Engine, key: string, before: Slice['lists']): boolean {
  const list = find(engine.slice.lists, key);
  if (!list?.paging || !isLong(list.paging) || list.paging !== find(before, key)?.paging) return false;
  return (
    loadsOf(engine)
      .get(key)
      ?.every(({ updated }) => updated) ?? isFresh(list)
  );
}

/**
 * Reloads the filtered lists after an update. An update seldom moves a row, so a long list may check only a page or
 * two. `before` holds the lists as they were when the update was sent.
 */
export function refetchUpdated(engine: Engine, target: Target, cause: Cause, before: Slice['lists']): void {
  const keys = listsAround(engine, target).filter(isFiltered);
  const right = keys.filter((key) => wasRight(engine, key, before));
  refetchLists(engine, right, cause, target.id);
  refetchLists(
    engine,
    keys.filter((key) => !right.includes(key)),
    cause,
  );
}

/** Reloads all lists that may hold a record, for when we cannot tell whether the record exists. */
export function refetchAround(engine: Engine, target: Target, cause: Cause): void {
  refetchLists(engine, listsAround(engine, target), cause);
}

/** Reloads a collection's lists after a record has moved, since its position under the new parent is unknown. */
export function refetchCollection(engine: Engine, { collection }: Target, cause: Cause): void {
  refetchLists(engine, listsInUse(engine, collection), cause);
}

/** Reloads all lists of an entity after a list action, which may have changed any of its records. */
export function refetchEntity(engine: Engine, { entity }: Target, cause: Cause): void {
  const isOwn = (key: string): boolean =>
    parseKey(key).entity === entity.name && parseKey(key).kind === 'list';
  const stored = scan(engine.slice.lists)
    .filter(isFresh)
    .map(({ key }) => key);
  const active = [...readersByKey(engine).keys(), ...loadsOf(engine).keys()];
  refetchLists(engine, [...new Set([...stored, ...active])].filter(isOwn), cause);
}

/** Reloads the lists with `page` after someone else has created or deleted a record, which shifts their rows. */
export function refetchNumbered(engine: Engine, target: Target, cause: Cause): void {
  refetchLists(engine, listsAround(engine, target).filter(isNumbered), cause);
}
