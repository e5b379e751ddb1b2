// What loads and `initialData` do to the slice.
import { parseKey } from '../entities/keys';
import type { Loaded, Payloads } from './actions';
import { afterRemoval } from './lists';
import { storeRecord } from './records';
import type { Loadable, StoredList } from './slice';
import { find } from './table';
import { type Transaction, patched, put } from './transaction';

function changeLoadable(tx: Transaction, key: string, fields: Partial<StoredList>): void {
  const name = parseKey(key).mark === '?' ? 'lists' : 'records';
  put(tx, name, key, patched(find<Loadable>(tx.slice[name], key) ?? { key }, fields));
}

/** Stores what a load has brought. */
export function loaded(tx: Transaction, { key, records, paging, freshness }: Loaded): void {
  for (const record of records) storeRecord(tx, record);
  if (paging) changeLoadable(tx, key, { paging, failure: undefined, isInvalidated: undefined, ...freshness });
}

/** Stores `initialData` under whatever the store knows already, which is newer. */
export function initialDataAdded(tx: Transaction, added: readonly Loaded[]): void {
  for (const data of added) {
    if (find(tx.slice.lists, data.key)?.paging) continue;
    const gone = new Set<string>();
    const records = data.records.flatMap((record) => {
      const known = find(tx.slice.records, record.key);
      if (known?.deleted) gone.add(known.key);
      if (known?.deleted || known?.loadedAt !== undefined) return [];
      return { ...record, value: { ...record.value, ...known?.value } };
    });
    const paging = data.paging && afterRemoval(data.paging, parseKey(data.key).collection, gone);
    loaded(tx, { ...data, records, paging });
  }
}

/** Notes why a load failed. */
export function loadFailed(tx: Transaction, { key, failure }: Payloads['loadFailed']): void {
  changeLoadable(tx, key, { failure });
}

/** Marks records and lists as stale. */
export function invalidated(tx: Transaction, keys: readonly string[]): void {
  for (const key of keys) changeLoadable(tx, key, { isInvalidated: true });
}
