// Marks data as stale, and reloads what is on screen.
import { type Engine, type Reader, dispatch } from '../engine/engine';
import { onePerView, readersOf } from '../engine/readers';
import { type Id, escapeId, isFiltered, isNumbered, parseKey } from '../entities/keys';
import type { Target } from '../entities/target';
import { type Slice, type StoredRecord, isFresh } from '../store/slice';
import { find, scan } from '../store/table';
import { load } from './loads';
import { isLong } from './paging';

const hasFreshLoad = (record?: StoredRecord): boolean => Object.values(record?.loads ?? {}).some(isFresh);

function isFreshAt({ lists, records }: Slice, key: string): boolean {
  const list = find(lists, key);
  return list ? isFresh(list) : hasFreshLoad(find(records, key));
}

/** The keys with this prefix that are fresh, mounted or being loaded. For any other there is nothing to do. */
function knownKeys({ slice, readers, session }: Engine, prefix: string): string[] {
  const stored = [
    ...scan(slice.lists, prefix).filter(isFresh),
    ...scan(slice.records, prefix).filter(hasFreshLoad),
  ].map(({ key }) => key);
  const active = prefix.endsWith('?')
    ? [...(readers.get(prefix.slice(0, -1)) ?? [])].map(({ target }) => target.key)
    : readers.keys();
  return [...new Set([...stored, ...active, ...session.loads.keys()])].filter((key) =>
    key.startsWith(prefix),
  );
}

/** Invalidates keys, and reloads each for a reader that `wants` that. */
export async function invalidateKeys(
  engine: Engine,
  keys: readonly string[],
  wants: (reader: Reader) => unknown = ({ entry }) => entry.load || entry.poll,
  updated?: Id,
): Promise<void> {
  const fresh = keys.filter((key) => isFreshAt(engine.slice, key));
  if (fresh.length) dispatch(engine, 'invalidated', fresh);
  await Promise.all(
    keys.flatMap((key) => {
      // A load under way may have been answered before the change.
      const sources = readersOf(engine, key).filter(wants);
      return onePerView([...sources, ...(engine.session.loads.get(key) ?? [])]).map((source) =>
        load(engine, source.target, {
          again: true,
          updated,
          send: source.send,
          isQuiet: 'isQuiet' in source && source.isQuiet,
        }),
      );
    }),
  );
}

/** Invalidates everything, or the records or lists of one entity as far as a target's address narrows them. */
export function invalidate(engine: Engine, target?: Target): Promise<void> {
  const matches = (key: string): boolean => {
    if (!target) return true;
    const { entity, kind, id, parent, address } = target;
    const parts = parseKey(key);
    const parentKey = parts.parent ?? find(engine.slice.records, key)?.parent;
    if (parts.entity !== entity.name || parts.mark !== (kind === 'list' ? '?' : ':')) return false;
    if (parent?.key && parentKey && parentKey !== parent.key) return false;
    const wanted = parseKey(target.key).rest;
    if (kind !== 'list')
      return id === undefined ? !address.query || parts.rest === wanted : parts.rest === escapeId(id);
    const [query, part = ''] = parts.rest.split('#');
    const [wantedQuery, wantedPart] = wanted.split('#');
    const hasPart = wantedPart?.split('&').every((each) => part.split('&').includes(each)) ?? true;
    return hasPart && (!address.query || query === wantedQuery);
  };
  const isExact =
    target && !target.idle && (target.entity.flat || !!target.parent || !target.entity.parents.length);
  const prefix = isExact ? target.collection + (target.kind === 'list' ? '?' : ':') : '';
  const keys = isExact && target.id !== undefined ? [target.key] : knownKeys(engine, prefix);
  return invalidateKeys(engine, keys.filter(matches));
}

/** The keys of the lists that may hold a target's record: all of its collection, but for other parents'. */
function listsAround(engine: Engine, { key, collection, parent }: Target): string[] {
  const parentKey = find(engine.slice.records, key)?.parent ?? parent?.key;
  return knownKeys(engine, `${collection}?`).filter((list) => {
    const owner = parseKey(list).parent;
    return !parentKey || !owner || owner === parentKey;
  });
}

/** Invalidates lists after a write, and reloads those on screen. */
export function refetchLists(engine: Engine, keys: readonly string[], updated?: Id): void {
  if (!keys.length) return;
  const isWanted = (key: string): boolean => {
    const readers = readersOf(engine, key);
    return !readers.length || readers.some(({ entry }) => entry.refetchOnWrite !== false);
  };
  void invalidateKeys(
    engine,
    keys.filter(isWanted),
    ({ entry, target }) => entry.load ?? find(engine.slice.lists, target.key)?.paging,
    updated,
  );
}

/** After a write, only the server knows which filtered lists hold the record. */
export function refetchFiltered(engine: Engine, target: Target): void {
  refetchLists(engine, listsAround(engine, target).filter(isFiltered));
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
  refetchLists(engine, right, target.id);
  refetchLists(
    engine,
    keys.filter((key) => !right.includes(key)),
  );
}

/** For a write after which we cannot tell whether the record exists. */
export function refetchAround(engine: Engine, target: Target): void {
  refetchLists(engine, listsAround(engine, target));
}

/** For a record that has moved, whose place among its new siblings is unknown. */
export function refetchCollection(engine: Engine, { collection }: Target): void {
  refetchLists(engine, knownKeys(engine, `${collection}?`));
}

/** For a list's action, which may have changed any record of its entity. */
export function refetchEntity(engine: Engine, { entity }: Target): void {
  const isOwn = (key: string): boolean => parseKey(key).entity === entity.name && parseKey(key).mark === '?';
  const { slice, readers, session } = engine;
  const stored = scan(slice.lists)
    .filter(isFresh)
    .map(({ key }) => key);
  refetchLists(engine, [...new Set([...stored, ...readers.keys(), ...session.loads.keys()])].filter(isOwn));
}

/** For a record that has come or gone elsewhere, which shifts the numbered pages. */
export function refetchNumbered(engine: Engine, target: Target): void {
  refetchLists(engine, listsAround(engine, target).filter(isNumbered));
}
