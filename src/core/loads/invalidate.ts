// Marks data as stale, and reloads what is on screen.
import { type Engine, dispatch } from '../engine/engine';
import { loadsOf } from '../engine/load-queues';
import { onePerView, readersByKey, readersOf } from '../engine/readers';
import type { Reader } from '../engine/types/reader';
import { type Id, filtersOf, idOfKey, parseKey, prefixOf, scopeOfKey, withoutScopes } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Cause } from '../http/connection';
import { type Slice, type StoredRecord, isFresh } from '../slice/slice';
import { find, scan } from '../slice/table';
import { load } from './loads';

const hasFreshLoad = (record?: StoredRecord): boolean => Object.values(record?.loads ?? {}).some(isFresh);

function isFreshAt({ lists, records }: Slice, key: string): boolean {
  const list = find(lists, key);
  return list ? isFresh(list) : hasFreshLoad(find(records, key));
}

/** The keys with this prefix that are fresh, mounted or being loaded. Invalidating any other key would do nothing. */
function keysInUse(engine: Engine, prefix: string, mounted: Iterable<string>): string[] {
  const { slice } = engine;
  const stored = [
    ...scan(slice.lists, prefix).filter(isFresh),
    ...scan(slice.records, prefix).filter(hasFreshLoad),
  ].map(({ key }) => key);
  return [...new Set([...stored, ...mounted, ...loadsOf(engine).keys()])].filter((key) =>
    key.startsWith(prefix),
  );
}

/** The keys of a collection's lists that are fresh, mounted or being loaded. */
export function listsInUse(engine: Engine, collection: string): string[] {
  const mounted = [...(readersByKey(engine).get(collection) ?? [])].map(({ target }) => target.key);
  return keysInUse(engine, prefixOf(collection, 'list'), mounted);
}

/**
 * Marks keys as stale, and reloads those with a mounted reader that passes `wants`. `updated` is passed on to the
 * loads.
 */
export async function invalidateKeys(
  engine: Engine,
  keys: readonly string[],
  cause: Cause,
  wants: (reader: Reader) => unknown = ({ entry }) => entry.load || entry.poll,
  updated?: Id,
): Promise<void> {
  const fresh = keys.filter((key) => isFreshAt(engine.slice, key));
  if (fresh.length) dispatch(engine, 'invalidated', fresh);
  await Promise.all(
    keys.flatMap((key) => {
      // Running loads are repeated too, since the server may have answered them before the change.
      const sources = readersOf(engine, key).filter(wants);
      return onePerView([...sources, ...(loadsOf(engine).get(key) ?? [])]).map((source) =>
        load(engine, source.target, cause, {
          again: true,
          updated,
          send: source.send,
          isQuiet: 'isQuiet' in source && source.isQuiet,
        }),
      );
    }),
  );
}

/** Whether a key has the target's entity and kind, and matches the id, parent and filters that the target names. */
function matches({ slice }: Engine, target: Target, key: string): boolean {
  const { entity, kind, id, parent, address, scope = {} } = target;
  const parts = parseKey(key);
  const parentKey = parts.parent ?? find(slice.records, key)?.parent;
  if (parts.entity !== entity.name || parts.kind !== (kind === 'list' ? kind : 'record')) return false;
  if (parent?.key && parentKey && withoutScopes(parentKey) !== withoutScopes(parent.key)) return false;
  const values = scopeOfKey(key);
  const { singleton } = entity.options;
  if (!singleton && Object.entries(scope).some(([name, value]) => values[name] !== `${value as string}`))
    return false;
  if (kind === 'record' && !singleton) return id === undefined || idOfKey(key) === `${id}`;
  const [own, wanted] = [filtersOf(key), filtersOf(target.key)];
  return (
    wanted.parts.every((part) => own.parts.includes(part)) && (!address.query || own.query === wanted.query)
  );
}

/** The keys that a target may match. If its collection is known, only that collection is searched. */
function candidatesFor(
  engine: Engine,
  { entity, kind, key, id, collection, parent, idle }: Target,
): string[] {
  // An address that leaves a scope key out means all values of that key, and each value has its own collection.
  const hasCollection =
    !idle && !entity.options.scope?.length && (entity.flat || parent !== undefined || !entity.parents.length);
  if (hasCollection && id !== undefined) return [key];
  if (hasCollection && kind === 'list') return listsInUse(engine, collection);
  return keysInUse(engine, hasCollection ? prefixOf(collection, 'record') : '', readersByKey(engine).keys());
}

/** Invalidates everything or, given a target, the records or lists that match it. */
export function invalidate(
  engine: Engine,
  target?: Target,
  cause: Cause = { reason: 'invalidate' },
): Promise<void> {
  const keys = target
    ? candidatesFor(engine, target).filter((key) => matches(engine, target, key))
    : keysInUse(engine, '', readersByKey(engine).keys());
  return invalidateKeys(engine, keys, cause);
}
