// Reads from disk only what an entry asks for, with its rows and its related records. So a start takes no longer when
// more is stored.
import type { Engine } from '../../core/engine/engine';
import { recalledKeys } from '../../core/engine/origins';
import { relationsOf } from '../../core/engine/relations';
import { parseKey } from '../../core/entities/keys';
import type { OlderData } from '../../core/slice/older';
import { afterRemoval, rowKeysOf } from '../../core/slice/paging';
import { putUnder } from '../../core/slice/reducers/older';
import { isMissing } from '../../core/slice/selectors';
import type { Slice, StoredList, StoredRecord } from '../../core/slice/slice';
import { changeLoads } from '../../core/slice/sources';
import { begin } from '../../core/slice/transaction';
import { type PersistContext, changeSlice, isPersisted } from '../context';
import type { CacheRow } from '../storage/format';
import { type Cached, openRow } from './rows';
import type { CacheWriter } from './writer';

/** Items from disk as older data. They count as stale, so that a save of whole values loads its record first. */
function asOlder(found: ReadonlyMap<string, Cached>): OlderData {
  const all = [...found.values()];
  const isGone = (key: string): boolean => {
    const cached = found.get(key);
    return cached?.table === 'aliases' || (cached?.table === 'records' && cached.item.deleted === true);
  };
  const withoutGoneRows = (list: StoredList): StoredList => {
    const gone = new Set(rowKeysOf(list).filter(isGone));
    const paging = list.paging && afterRemoval(list.paging, parseKey(list.key).collection, gone);
    return { ...list, paging, isInvalidated: true };
  };
  const stale = (record: StoredRecord): StoredRecord =>
    record.loads
      ? { ...record, loads: changeLoads(record, { isInvalidated: true, isOvertaken: true }) }
      : record;
  return {
    records: all.flatMap(({ table, item }) => (table === 'records' && item.value ? stale(item) : [])),
    lists: all.flatMap(({ table, item }) => (table === 'lists' ? withoutGoneRows(item) : [])),
    aliases: all.flatMap(({ table, item }) => (table === 'aliases' ? item : [])),
  };
}

/** The keys of the records that a key points at through its relations, in a slice. */
export function relatedKeys(engine: Engine, slice: Slice, key: string): string[] {
  const entity = engine.entities.get(parseKey(key).entity);
  return (entity && relationsOf({ entity })?.pointedAt({ ...engine, slice }, key)) ?? [];
}

/** The keys that are needed next to show some items, which have just been read. */
function keysBehind(engine: Engine, latest: readonly string[], found: ReadonlyMap<string, Cached>): string[] {
  const hasRelations = [...engine.entities.values()].some(({ relations }) => relations);
  const preview = begin(engine.slice);
  if (hasRelations) putUnder(preview, asOlder(found));
  return latest.flatMap((key) => {
    const cached = found.get(key);
    if (cached?.table === 'aliases') return cached.item.to;
    if (cached?.table === 'lists') return rowKeysOf(cached.item);
    return hasRelations ? relatedKeys(engine, preview.slice, key) : [];
  });
}

/** Puts items under the store's data, and marks them as not yet confirmed. */
export function restoreItems(
  { engine }: PersistContext,
  writer: CacheWriter,
  found: ReadonlyMap<string, Cached>,
): void {
  for (const key of found.keys()) if (isMissing(engine.slice, key)) recalledKeys(engine).set(key, true);
  writer.isRestoring = true;
  try {
    changeSlice(engine, (tx) => putUnder(tx, asOlder(found)));
  } finally {
    writer.isRestoring = false;
  }
}

/** Reads some keys, and then all that they lead to and that the store lacks. */
export async function readItems(
  context: PersistContext,
  writer: CacheWriter,
  keys: readonly string[],
): Promise<Map<string, Cached>> {
  const { engine, storage } = context;
  const all = await storage.read(['cache'], async (tx) => {
    const cache = tx.objectStore('cache');
    const found = new Map<string, Cached>();
    const asked = new Set<string>();
    // A request for each row would take far longer than the reading itself.
    const ahead = new Map<string, CacheRow>();
    for (let wanted = keys; wanted.length;) {
      const next = [...new Set(wanted)].filter((key) => !asked.has(key) && isPersisted(context, key));
      for (const key of next) asked.add(key);
      const rows = await Promise.all(
        next.map(async (key) => {
          if (parseKey(key).kind !== 'list') return ahead.get(key) ?? cache.get([storage.name, key]);
          const [row, listed] = await Promise.all([
            cache.get([storage.name, key]),
            cache.index('lists').getAll([storage.name, key]),
          ]);
          for (const each of listed) ahead.set(each.key, each);
          return row;
        }),
      );
      next.forEach((key, index) => {
        const cached = writer.waiting.get(key) ?? openRow(context, key, rows[index]);
        if (cached) found.set(key, cached);
      });
      wanted = keysBehind(engine, next, found).filter((key) => isMissing(engine.slice, key));
    }
    return found;
  });
  return all ?? new Map();
}
