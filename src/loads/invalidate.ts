// Marks data as stale, and reloads what is on screen.
import { type Engine, type Reader, dispatch } from '../engine/engine';
import { readersOf } from '../engine/readers';
import { escapeId, parseKey } from '../entities/keys';
import type { Target } from '../entities/target';
import { freshSince } from '../store/selectors';
import { isFresh } from '../store/slice';
import { find, scan } from '../store/table';
import { load } from './loads';

/** The keys with this prefix that are fresh, mounted or being loaded. For any other there is nothing to do. */
function knownKeys({ slice, readers, session }: Engine, prefix: string): string[] {
  const stored = [...scan(slice.lists, prefix), ...scan(slice.records, prefix)]
    .filter(isFresh)
    .map((item) => item.key);
  const active = prefix.endsWith('?')
    ? [...(readers.get(prefix.slice(0, -1)) ?? [])].map(({ target }) => target.key)
    : readers.keys();
  return [...new Set([...stored, ...active, ...session.loads.keys()])].filter((key) =>
    key.startsWith(prefix),
  );
}

async function invalidateKeys(
  engine: Engine,
  keys: string[],
  wants: (reader: Reader) => unknown,
): Promise<void> {
  const fresh = keys.filter((key) => freshSince(engine.slice, key) !== undefined);
  if (fresh.length) dispatch(engine, 'invalidated', fresh);
  await Promise.all(
    keys.flatMap((key) => {
      // A load under way may have been answered before the change.
      const source = readersOf(engine, key).find(wants) ?? engine.session.loads.get(key)?.[0];
      return source ? load(engine, source.target, { again: true, send: source.send }) : [];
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
    return kind === 'list'
      ? !address.query || parts.rest === parseKey(target.key).rest
      : id === undefined || parts.rest === escapeId(id);
  };
  const isExact =
    target && !target.idle && (target.entity.flat || !!target.parent || !target.entity.parents.length);
  const keys =
    isExact && target.kind === 'record'
      ? [target.key]
      : knownKeys(engine, isExact ? `${target.collection}?` : '');
  return invalidateKeys(engine, keys.filter(matches), ({ entry }) => entry.load || entry.poll);
}

/**
 * After a write only the server knows which filtered lists hold the record. With `moved`, its parent has changed,
 * so the same goes for all lists of the collection.
 */
export function refetchLists(engine: Engine, { collection, parent }: Target, moved: boolean): void {
  const keys = knownKeys(engine, `${collection}?`).filter((key) => {
    const parts = parseKey(key);
    const readers = readersOf(engine, key);
    if (readers.length && readers.every(({ entry }) => entry.refetchOnWrite === false)) return false;
    return moved || (parts.rest && (!parent || !parts.parent || parts.parent === parent.key));
  });
  void invalidateKeys(
    engine,
    keys,
    ({ entry, target }) => entry.load ?? find(engine.slice.lists, target.key)?.paging,
  );
}
