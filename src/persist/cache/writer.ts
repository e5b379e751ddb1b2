// Writes the records, lists and aliases that have changed. What is only collected from memory stays on disk.
import { prefixUnder } from '../../core/entities/keys';
import { startTimer } from '../../core/helpers/timers';
import { isArray, own } from '../../core/json/json';
import { uniqueText } from '../../core/json/marks';
import { getIn } from '../../core/json/path';
import { rowKeysOf } from '../../core/slice/paging';
import { recordUnder } from '../../core/slice/records/older';
import { isLoadedAlone } from '../../core/slice/selectors';
import type { Slice, StoredRecord } from '../../core/slice/slice';
import { changedKeys, find } from '../../core/slice/table';
import { type PersistContext, isPersisted } from '../context';
import type { DiskTransaction } from '../storage/disk';
import { type CacheRow, keysIn, screenName } from '../storage/format';
import { namesAfter, readItem, writeItem } from '../storage/web-storage';
import { type Cached, openRow, rowOf } from './rows';

/** How many ms of changes go into one write. */
const PAUSE = 200;

/** How many items one transaction takes. A long transaction would hold up the page, and the reads behind it. */
const BATCH = 250;

/** How many lists a record remembers. Any other list has to read it by itself. */
const MAX_LISTS = 4;

/** Whether a record's news is worth a write. Being marked as stale is not: whatever comes from disk is stale. */
const hasNews = (former: StoredRecord | undefined, record: StoredRecord): boolean =>
  record.value !== former?.value ||
  record.deleted !== former?.deleted ||
  record.parent !== former?.parent ||
  isLoadedAlone(record) !== isLoadedAlone(former ?? {});

/** One host's writer of cached data. */
export class CacheWriter {
  /** The items that wait to be written, by key. */
  readonly waiting = new Map<string, Cached>();
  /** Set while data from disk enters the store, which need not be written back. */
  isRestoring = false;
  #stopTimer: (() => void) | undefined;

  constructor(
    private readonly context: PersistContext,
    private readonly onWritten: (revision: string) => void,
  ) {}

  /** Notes what differs between two slices. */
  notice(before: Slice, slice: Slice): void {
    const isSame =
      before.records === slice.records && before.lists === slice.lists && before.aliases === slice.aliases;
    if (isSame || this.isRestoring || this.context.isHeld()) return;
    for (const key of changedKeys(before.records, slice.records)) {
      const item = find(slice.records, key);
      if ((item?.value ?? item?.deleted) && hasNews(find(before.records, key), item))
        this.add({ table: 'records', item });
    }
    for (const key of changedKeys(before.lists, slice.lists)) {
      const item = find(slice.lists, key);
      if (item?.paging && item.paging !== find(before.lists, key)?.paging) this.add({ table: 'lists', item });
    }
    for (const key of changedKeys(before.aliases, slice.aliases)) {
      const item = find(slice.aliases, key);
      if (item) this.add({ table: 'aliases', item });
    }
  }

  /** Has an item written soon. */
  add(cached: Cached): void {
    if (!isPersisted(this.context, cached.item.key)) return;
    this.waiting.set(cached.item.key, cached);
    this.#stopTimer ??= startTimer(() => void this.flush(), PAUSE);
  }

  /** Writes all that is waiting. */
  async flush(): Promise<void> {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
    if (this.context.isHeld()) this.waiting.clear();
    const all = [...this.waiting.values()];
    const revision = uniqueText('');
    if (all.length) writeItem('localStorage', screenName(this.context.storage.name));
    const listOf = new Map(
      all.flatMap(({ table, item }) =>
        table === 'lists' ? rowKeysOf(item).map((row) => [row, item.key] as const) : [],
      ),
    );
    let isWritten: unknown;
    for (let from = 0; from < all.length; from += BATCH) {
      const batch = all
        .slice(from, from + BATCH)
        .filter((cached) => this.waiting.get(cached.item.key) === cached);
      if (batch.length)
        isWritten = await this.#write(revision, (tx) =>
          Promise.all(batch.map((cached) => this.#put(tx, cached, listOf.get(cached.item.key)))),
        );
      for (const cached of batch)
        if (this.waiting.get(cached.item.key) === cached) this.waiting.delete(cached.item.key);
    }
    if (isWritten && this.context.isCurrent()) this.onWritten(revision);
  }

  /** Deletes a key from disk. */
  forget(key: string): void {
    const { storage } = this.context;
    this.waiting.delete(key);
    writeItem('localStorage', screenName(storage.name));
    void this.#write(uniqueText(''), (tx) => tx.objectStore('cache').delete([storage.name, key]));
  }

  #write<T>(revision: string, work: (tx: DiskTransaction) => Promise<T>): Promise<unknown> {
    const { storage } = this.context;
    return storage.write(['cache'], (tx) =>
      Promise.all([tx.objectStore('meta').put(revision, [storage.name, 'cache']), work(tx)]),
    );
  }

  async #put(tx: DiskTransaction, cached: Cached, list: string | undefined): Promise<void> {
    const { context } = this;
    const cache = tx.objectStore('cache');
    const { key } = cached.item;
    const at: [string, string] = [context.storage.name, key];
    if (cached.table !== 'records') return void (await cache.put(rowOf(context, cached), at));
    if (cached.item.deleted) await cache.delete(keysIn(context.storage.name, prefixUnder(key)));
    const formerRow = await cache.get(at);
    const former =
      isLoadedAlone(cached.item) || cached.item.deleted ? undefined : openRow(context, key, formerRow);
    const isShorter = former?.table === 'records' && isLoadedAlone(former.item);
    const row = rowOf(
      context,
      isShorter ? { table: 'records', item: recordUnder(former.item, cached.item) } : cached,
    );
    const others = isArray(formerRow?.lists) ? formerRow.lists.filter((each) => own(each, '1') !== list) : [];
    const lists: CacheRow['lists'] = list ? [[context.storage.name, list], ...others] : others;
    await cache.put({ ...row, lists: lists.slice(0, MAX_LISTS) }, at);
  }
}

/** Deletes the cached data that has expired, of all users. */
export async function sweep(context: PersistContext): Promise<void> {
  for (const name of namesAfter(screenName('')).map(screenName)) {
    const expires = getIn(readItem('localStorage', name), ['rows', '0', 'expires']);
    if (Number(expires) <= Date.now()) writeItem('localStorage', name);
  }
  const count = await context.storage.write(['cache'], async (tx) => {
    const cache = tx.objectStore('cache');
    const keys = await cache.index('expires').getAllKeys(IDBKeyRange.upperBound(Date.now()), BATCH);
    await Promise.all(keys.map((key) => cache.delete(key)));
    return keys.length;
  });
  if (count === BATCH) await sweep(context);
}
