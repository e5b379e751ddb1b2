// Writes the records, lists and aliases that have changed. What is only collected from memory stays on disk.
import { prefixUnder } from '../../entities/keys';
import { startTimer } from '../../http/timers';
import { isLoadedAlone } from '../../store/selectors';
import type { Slice, StoredRecord } from '../../store/slice';
import { changedKeys, find } from '../../store/table';
import { type Place, isKept } from '../place';
import type { Transaction } from '../storage/disk';
import { keysIn } from '../storage/format';
import { type Cached, openRow, rowOf, underLive } from './rows';

/** How many ms of changes go into one write. */
const PAUSE = 200;

/** How many items one transaction takes. A long transaction would hold up the page, and the reads behind it. */
const BATCH = 250;

/** Whether a record's news is worth a write. Being marked as stale is not: whatever comes from disk is stale. */
const hasNews = (former: StoredRecord | undefined, record: StoredRecord): boolean =>
  record.value !== former?.value ||
  record.deleted !== former?.deleted ||
  record.parent !== former?.parent ||
  isLoadedAlone(record) !== isLoadedAlone(former ?? {});

/** One engine's writer of cached data. */
export class CacheWriter {
  /** The items that wait to be written, by key. */
  readonly waiting = new Map<string, Cached>();
  /** Set while data from disk enters the store, which need not be written back. */
  isRestoring = false;
  #stopTimer: (() => void) | undefined;

  constructor(private readonly place: Place) {}

  /** Notes what differs between two slices. */
  notice(before: Slice, slice: Slice): void {
    if (this.isRestoring) return;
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
    if (!isKept(this.place, cached.item.key)) return;
    this.waiting.set(cached.item.key, cached);
    this.#stopTimer ??= startTimer(() => void this.flush(), PAUSE);
  }

  /** Writes all that is waiting. */
  async flush(): Promise<void> {
    this.#stopTimer?.();
    this.#stopTimer = undefined;
    const all = [...this.waiting.values()];
    for (let from = 0; from < all.length; from += BATCH) {
      const batch = all
        .slice(from, from + BATCH)
        .filter((cached) => this.waiting.get(cached.item.key) === cached);
      if (batch.length)
        await this.place.space.write(['cache'], (tx) =>
          Promise.all(batch.map((cached) => this.#put(tx, cached))),
        );
      for (const cached of batch)
        if (this.waiting.get(cached.item.key) === cached) this.waiting.delete(cached.item.key);
    }
  }

  /** Deletes a key from disk. */
  forget(key: string): void {
    const { space } = this.place;
    this.waiting.delete(key);
    void space.write(['cache'], (tx) => tx.objectStore('cache').delete([space.name, key]));
  }

  async #put(tx: Transaction, cached: Cached): Promise<void> {
    const { place } = this;
    const cache = tx.objectStore('cache');
    const { key } = cached.item;
    const at: [string, string] = [place.space.name, key];
    let kept = cached;
    if (cached.table === 'records' && cached.item.deleted)
      await cache.delete(keysIn(place.space.name, prefixUnder(key)));
    else if (cached.table === 'records' && !isLoadedAlone(cached.item)) {
      const former = openRow(place, key, await cache.get(at));
      if (former?.table === 'records' && isLoadedAlone(former.item))
        kept = { table: 'records', item: underLive(former.item, cached.item) };
    }
    await cache.put(rowOf(place, kept), at);
  }
}

/** Deletes the cached data that has expired, of all users. */
export async function sweep(place: Place): Promise<void> {
  const count = await place.space.write(['cache'], async (tx) => {
    const cache = tx.objectStore('cache');
    const keys = await cache.index('expires').getAllKeys(IDBKeyRange.upperBound(Date.now()), BATCH);
    await Promise.all(keys.map((key) => cache.delete(key)));
    return keys.length;
  });
  if (count === BATCH) await sweep(place);
}
