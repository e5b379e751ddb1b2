// Reads from disk only what an entry asks for, with its rows and its related records. So a start takes no longer when
// more is stored.
import { parseKey } from '../../core/entities/keys';
import { type Host, putStored, relatedKeys } from '../../core/host';
import { afterRemoval, rowKeysOf } from '../../core/slice/paging';
import { type OlderData, recordUnder } from '../../core/slice/records/older';
import { isMissing } from '../../core/slice/selectors';
import type { StoredList } from '../../core/slice/slice';
import { find, withItem } from '../../core/slice/table';
import { type PersistContext, isPersisted } from '../context';
import type { CacheRow } from '../storage/format';
import { type Cached, openRow } from './rows';
import type { CacheWriter } from './writer';

/** Items from disk as older data.  A list loses the rows that the disk knows to be gone. */
function asOlder(found: ReadonlyMap<string, Cached>): OlderData {
  const all = [...found.values()];
  const isGone = (key: string): boolean => {
    const cached = found.get(key);
    return cached?.table === 'aliases' || (cached?.table === 'records' && cached.item.deleted === true);
  };
  const withoutGoneRows = (list: StoredList): StoredList => {
    const gone = new Set(rowKeysOf(list).filter(isGone));
    const paging = list.paging && afterRemoval(list.paging, parseKey(list.key).collection, gone);
    return { ...list, paging };
  };

  return {
    records: all.flatMap(({ table, item }) => (table === 'records' && item.value ? item : [])),
    lists: all.flatMap(({ table, item }) => (table === 'lists' ? withoutGoneRows(item) : [])),
    aliases: all.flatMap(({ table, item }) => (table === 'aliases' ? item : [])),
  };
}

/** The keys that are needed next to show some items, which have just been read. */
function keysBehind(host: Host, latest: readonly string[], found: ReadonlyMap<string, Cached>): string[] {
  // The relations are read from a slice, and the records that have just been found are in none yet.
  const copies = new Set();
  let { records } = host.slice;
  for (const key of latest) {
    const cached = found.get(key);
    if (cached?.table !== 'records' || !host.entities.get(parseKey(key).entity)?.relations) continue;
    records = withItem(records, key, recordUnder(cached.item, find(records, key) ?? { key }), copies);
  }
  const preview = { ...host.slice, records };
  return latest.flatMap((key) => {
    const cached = found.get(key);
    if (cached?.table === 'aliases') return cached.item.to;
    if (cached?.table === 'lists') return rowKeysOf(cached.item);
    return relatedKeys(host, key, preview);
  });
}

/** Puts items under the store's data, and marks them as not yet confirmed. */
export function restoreItems(
  { host }: PersistContext,
  writer: CacheWriter,
  found: ReadonlyMap<string, Cached>,
): void {
  writer.isRestoring = true;
  try {
    putStored(host, asOlder(found));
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
  const { host, storage } = context;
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
      wanted = keysBehind(host, next, found).filter((key) => isMissing(host.slice, key));
    }
    return found;
  });
  return all ?? new Map();
}
