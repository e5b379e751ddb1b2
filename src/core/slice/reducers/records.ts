// How the server's records enter and leave the slice.
import { parseKey } from '../../entities/keys';
import { type Fields, reuseEqual } from '../../json/json';
import type { Fact, IncomingRecord, Loaded, Payloads } from '../actions';
import { afterFact } from '../records/sources';
import { find, withNewItems } from '../table';
import { type Transaction, patched, put } from '../transaction';
import { followRecord } from './following';
import { insertInLists, moveInLists, removeFromLists } from './lists';

const isRead = ({ source }: Fact): boolean => source.kind === 'load' || source.kind === 'row';

/** Removes an alias once a real record has its id. The alias's record drops its `rowKey`, so React keys stay unique. */
function endAlias(tx: Transaction, key: string): void {
  const alias = find(tx.slice.aliases, key);
  if (!alias) return;
  put(tx, 'aliases', key);
  const record = find(tx.slice.records, alias.to);
  if (record) put(tx, 'records', alias.to, patched(record, { rowKey: undefined }));
}

/** Stores a record's data, and then applies the `newer` data on top again. Equal data keeps its reference. */
export function storeRecord(tx: Transaction, fact: Fact, newer: readonly Fact[] = []): void {
  const { key } = fact.record;
  const former = find(tx.slice.records, key);
  let record = afterFact(former, fact);
  let read: Fields | undefined = isRead(fact) ? record.value : undefined;
  for (const each of newer) {
    record = afterFact(record, each);
    if (isRead(each)) read = record.value;
  }
  put(tx, 'records', key, former ? reuseEqual(former, record) : record);
  followRecord(tx, key, former, read);
  endAlias(tx, key);
}

/** Stores a reply's records. Data that arrived after the request started is applied on top of each record. */
export function storeRecords(tx: Transaction, { records, source, newer = [] }: Loaded): void {
  const newerByKey = new Map<string, Fact[]>();
  for (const fact of newer)
    newerByKey.set(fact.record.key, [...(newerByKey.get(fact.record.key) ?? []), fact]);
  const { records: stored, drafts, aliases } = tx.slice;
  const isUnknown = (key: string): boolean =>
    !newerByKey.has(key) && !find(stored, key) && !find(drafts, key) && !find(aliases, key);
  // Most rows of a large reply are new to the store. They need no merging, and are inserted in bulk.
  const unknown = new Map<string, IncomingRecord>();
  const others: IncomingRecord[] = [];
  for (const record of records) {
    if (source.kind === 'row' && !unknown.has(record.key) && isUnknown(record.key))
      unknown.set(record.key, record);
    else others.push(record);
  }
  if (unknown.size) tx.slice = { ...tx.slice, records: withNewItems(stored, unknown.values()) };
  for (const record of others) storeRecord(tx, { record, source }, newerByKey.get(record.key));
}

/** Marks records as deleted and takes them out of every list. */
export function removeRecords(tx: Transaction, keys: readonly string[]): void {
  for (const key of keys) {
    // The parent's key is kept, so that the record can be found and revived if its parent comes back.
    // Its first id is kept too, so that whatever knows the record by that id is forgotten together with it.
    const { parent, rowKey } = find(tx.slice.records, key) ?? {};
    if (parseKey(key).kind === 'record')
      put(tx, 'records', key, {
        key,
        deleted: true,
        ...(parent && { parent }),
        ...(rowKey !== undefined && { rowKey }),
      });
  }
  removeFromLists(tx, keys);
}

/** When a deleted record exists again, lets its descendants be loaded again, and puts the record back in its lists. */
export function revived(tx: Transaction, { key, keys, insertion }: Payloads['revived']): void {
  for (const each of keys) if (find(tx.slice.records, each)?.deleted) put(tx, 'records', each);
  if (insertion) insertInLists(tx, key, insertion);
}

/** Sets the new parents of moved records, and moves the records to those parents' lists. */
export function moved(tx: Transaction, moves: Payloads['moved']): void {
  for (const move of moves) {
    const record = find(tx.slice.records, move.key);
    if (record) put(tx, 'records', move.key, patched(record, { parent: move.parent }));
    moveInLists(tx, move);
  }
}
