// Marks data as stale, and reloads what is on screen.
import { type Engine, type Reader, dispatch } from '../engine/engine';
import { onePerView, readersOf } from '../engine/readers';
import { type Id, escapeId, parseKey } from '../entities/keys';
import type { Target } from '../entities/target';
import { type Slice, type StoredRecord, isFresh } from '../store/slice';
import { find, scan } from '../store/table';
import { load } from './loads';

const hasFreshLoad = (record?: StoredRecord): boolean => Object.values(record?.loads ?? {}).some(isFresh);

function isFreshAt({ lists, records }: Slice, key: string): boolean {
  const list = find(lists, key);
  return list ? isFresh(list) : hasFreshLoad(find(records, key));
}

/** The keys with this prefix that are fresh, mounted or being loaded. For any other there is nothing to do. */
export function knownKeys({ slice, readers, session }: Engine, prefix: string): string[] {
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

/** Invalidates keys, and reloads each for a reader that `wants` that. `updated` goes to those loads. */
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
