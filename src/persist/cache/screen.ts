// A copy of what was last on screen, in `localStorage`. IndexedDB takes a while to open, and a start usually shows the
// same page again.
import { entriesOf, isFromStorage, relatedKeys } from '../../core/host';
import { isArray, own } from '../../core/json/json';
import { rowKeysOf } from '../../core/slice/paging';
import type { Slice } from '../../core/slice/slice';
import { find } from '../../core/slice/table';
import { type PersistContext, isPersisted } from '../context';
import { type CacheRow, FORMAT, screenName } from '../storage/format';
import { readItem, writeItem } from '../storage/web-storage';
import { type Cached, openRow, rowOf } from './rows';

/** The most characters that the copy may have. The app shares `localStorage`, which is small. */
const LIMIT = 100_000;

function cachedAt({ records, lists, aliases }: Slice, key: string): Cached | undefined {
  const [record, list, alias] = [find(records, key), find(lists, key), find(aliases, key)];
  // The server may have refused it for good.
  if (list?.failure ?? Object.values(record?.loads ?? {}).some(({ failure }) => failure)) return undefined;
  if (record?.value) return { table: 'records', item: record };
  if (list?.paging) return { table: 'lists', item: list };
  return alias && { table: 'aliases', item: alias };
}

/** The rows for a key and for all that it leads to, unless they have more than `room` characters. */
function rowsFor(context: PersistContext, first: string, room: number): CacheRow[] | undefined {
  const { host } = context;
  const rows: CacheRow[] = [];
  const keys = new Set([first]);
  for (const key of keys) {
    const cached = isPersisted(context, key) ? cachedAt(host.slice, key) : undefined;
    if (!cached) continue;
    rows.push(rowOf(context, cached));
    room -= sizeOf(rows.at(-1) as CacheRow);
    if (room < 0) return undefined;
    const behind =
      cached.table === 'records'
        ? relatedKeys(host, key)
        : cached.table === 'lists'
          ? rowKeysOf(cached.item)
          : [cached.item.to];
    for (const each of behind) keys.add(each);
  }
  return rows;
}

const sizeOf = (row: CacheRow): number => JSON.stringify(row).length;

/** Makes the copy. `revision` is that of the cache in IndexedDB, by which a later page can tell if it is outdated. */
export function writeScreen(context: PersistContext, revision: string): void {
  if (context.isHeld()) return;
  const { host, storage } = context;
  const rows: CacheRow[] = [];
  let room = LIMIT;
  for (const key of new Set(entriesOf(host).map(({ target }) => target.key))) {
    // What has come from disk and has not loaded since must not get younger.
    if (isFromStorage(host, key) || rows.some((row) => row.key === key)) continue;
    const more = rowsFor(context, key, room);
    if (!more) break;
    rows.push(...more);
    room -= more.reduce((sum, row) => sum + sizeOf(row), 0);
  }
  if (rows.length) writeItem('localStorage', screenName(storage.name), { format: FORMAT, revision, rows });
}

/** The items in the copy that are not too old, and the copy's revision. */
export function readScreen(context: PersistContext): { found: Map<string, Cached>; revision: unknown } {
  const stored = readItem('localStorage', screenName(context.storage.name));
  const rows = own(stored, 'format') === FORMAT ? own(stored, 'rows') : undefined;
  const found = new Map<string, Cached>();
  for (const row of isArray(rows) ? rows : []) {
    const key = String(own(row, 'key'));
    const cached = isPersisted(context, key) ? openRow(context, key, row) : undefined;
    if (cached) found.set(key, cached);
  }
  return { found, revision: own(stored, 'revision') };
}

/** Whether IndexedDB has changed since a copy was made. After a crash, `localStorage` may be seconds older. */
export async function isOutdated({ storage }: PersistContext, revision: unknown): Promise<boolean> {
  const isSame = await storage.read(
    ['meta'],
    async (tx) => (await tx.objectStore('meta').get([storage.name, 'cache'])) === revision,
  );
  return isSame === false;
}
