// What loads and `initialData` do to the slice.
import { parseKey } from '../../entities/keys';
import { own } from '../../json/json';
import { shapeOf } from '../../merging/shape';
import type { Loaded, Payloads } from '../actions';
import { changeLoads } from '../records/sources';
import { type RecordLoad, type StoredList, emptySlice } from '../slice';
import { find } from '../table';
import { type Transaction, begin, patched, put } from '../transaction';
import { putUnder } from './older';
import { storeRecords } from './records';

function changeList(tx: Transaction, key: string, fields: Partial<StoredList>): void {
  put(tx, 'lists', key, patched(find(tx.slice.lists, key) ?? { key }, fields));
}

function changeLoad(tx: Transaction, key: string, view: string, fields: RecordLoad): void {
  const record = find(tx.slice.records, key) ?? { key };
  const load = patched((own(record.loads, view) ?? {}) as RecordLoad, fields);
  put(tx, 'records', key, patched(record, { loads: { ...record.loads, [view]: load } }));
}

/** Stores the records, paging and load state from a reply. */
export function loaded(tx: Transaction, reply: Loaded): void {
  const { key, source, records, paging, freshness, isUnclear } = reply;
  storeRecords(tx, reply);
  const state = { failure: undefined, code: undefined, isInvalidated: undefined, ...freshness };
  if (source.kind === 'load' && records.length)
    changeLoad(tx, key, source.view, { ...state, ...(isUnclear && { isOvertaken: true }) });
  if (!paging) return;
  const rows = records.map(({ value }) => value);
  changeList(tx, key, { ...state, paging, shape: shapeOf(find(tx.slice.lists, key)?.shape, rows) });
}

/** Stores `initialData` without overwriting anything, since the data already in the store is newer. */
export function initialDataAdded(tx: Transaction, added: readonly Loaded[]): void {
  for (const data of added) {
    if (find(tx.slice.lists, data.key)?.paging) continue;
    const given = begin(emptySlice());
    loaded(given, data);
    putUnder(tx, given.slice);
  }
}

/** Notes why a load failed. */
export function loadFailed(tx: Transaction, { key, view, refusal }: Payloads['loadFailed']): void {
  const { failure, code } = refusal;
  if (parseKey(key).kind === 'list') changeList(tx, key, { failure, code });
  else changeLoad(tx, key, view, { failure, code });
}

/** Marks records and lists as stale. */
export function invalidated(tx: Transaction, keys: readonly string[]): void {
  for (const key of keys) {
    const record = find(tx.slice.records, key);
    if (record)
      put(tx, 'records', key, patched(record, { loads: changeLoads(record, { isInvalidated: true }) }));
    else changeList(tx, key, { isInvalidated: true });
  }
}
