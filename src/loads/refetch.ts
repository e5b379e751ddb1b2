// Says which lists a write or a push has made stale.
import type { Engine } from '../engine/engine';
import { readersOf } from '../engine/readers';
import { type Id, isFiltered, isNumbered, parseKey } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Cause } from '../http/connection';
import { type Slice, isFresh } from '../store/slice';
import { find, scan } from '../store/table';
import { invalidateKeys, listsInUse } from './invalidate';
import { isLong } from './lists/pages';

/** The keys of the lists that may hold a target's record: all of its collection, but for other parents'. */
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

/** After a write, only the server knows which filtered lists hold the record. */
export function refetchFiltered(engine: Engine, target: Target, cause: Cause): void {
  refetchLists(engine, listsAround(engine, target).filter(isFiltered), cause);
}

/** Whether nothing but updates has put a long list in doubt, and none of its pages was read during the latest. */
function wasRight({ slice, session }: Engine, key: string, before: Slice['lists']): boolean {
  const list = find(slice.lists, key);
  if (!list?.paging || !isLong(list.paging) || list.paging !== find(before, key)?.paging) return false;
  return session.loads.get(key)?.every(({ updated }) => updated) ?? isFresh(list);
}

/** An update seldom moves a row, and a page or two can tell. `before` are the lists as they were when it went out. */
export function refetchUpdated(engine: Engine, target: Target, before: Slice['lists']): void {
  const keys = listsAround(engine, target).filter(isFiltered);
  const right = keys.filter((key) => wasRight(engine, key, before));
  refetchLists(engine, right, 'after-write', target.id);
  refetchLists(
    engine,
    keys.filter((key) => !right.includes(key)),
    'after-write',
  );
}

/** For a write after which we cannot tell whether the record exists. */
export function refetchAround(engine: Engine, target: Target, cause: Cause): void {
  refetchLists(engine, listsAround(engine, target), cause);
}

/** For a record that has moved, whose place among its new siblings is unknown. */
export function refetchCollection(engine: Engine, { collection }: Target): void {
  refetchLists(engine, listsInUse(engine, collection), 'after-write');
}

/** For a list's action, which may have changed any record of its entity. */
export function refetchEntity(engine: Engine, { entity }: Target): void {
  const isOwn = (key: string): boolean =>
    parseKey(key).entity === entity.name && parseKey(key).kind === 'list';
  const stored = scan(engine.slice.lists)
    .filter(isFresh)
    .map(({ key }) => key);
  const active = [...engine.readers.keys(), ...engine.session.loads.keys()];
  refetchLists(engine, [...new Set([...stored, ...active])].filter(isOwn), 'after-write');
}

/** For a record that has come or gone elsewhere, which shifts the numbered pages. */
export function refetchNumbered(engine: Engine, target: Target): void {
  refetchLists(engine, listsAround(engine, target).filter(isNumbered), 'invalidate');
}
