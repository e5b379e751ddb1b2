// What readers see of a list: its ids and its records, with optimistic writes applied.
import { type Id, collectionOf, formsOf, idOfKey, prefixOf, recordKey } from '../entities/keys';
import type { Fields } from '../json/json';
import { hides, shownValue } from './selectors';
import type { OptimisticRow, Slice } from './slice';
import { changedKeys, find, scan } from './table';

/** A list's ids with its optimistic creates and deletes. */
export function shownIds(slice: Slice, key: string, collection: string): readonly Id[] | undefined {
  const ids = find(slice.lists, key)?.paging?.ids;
  const hidden = new Set<Id>();
  const rows: (OptimisticRow & { stamp: number })[] = [];
  for (const pending of scan(slice.writes, prefixOf(collection, 'record'))) {
    if (collectionOf(pending.key) !== collection) continue;
    const [first] = pending.queue;
    if (pending.queue.some(hides)) for (const form of formsOf(idOfKey(pending.key))) hidden.add(form);
    else if (first?.row?.lists.includes(key)) rows.push({ ...first.row, stamp: first.stamp });
  }
  if (!ids || !(hidden.size || rows.length)) return ids;
  const kept = ids.filter((id) => !hidden.has(id));
  const added = rows.sort((a, b) => a.stamp - b.stamp).map((row) => row.id);
  return rows[0]?.isFirst ? [...added.reverse(), ...kept] : [...kept, ...added];
}

/** A list's records, with the tables that they were read from, so that the next lookup can tell what has changed. */
export interface Lookup extends Pick<Slice, 'records' | 'writes'> {
  ids: readonly Id[];
  rows: Fields[];
}

/** Looks up the records for a list's ids. Unchanged records are reused from `former`, the previous lookup. */
export function lookUp(slice: Slice, collection: string, ids: readonly Id[], former?: Lookup): Lookup {
  const { records, writes } = slice;
  const keys = former ? [...changedKeys(former.records, records), ...changedKeys(former.writes, writes)] : [];
  const changed = new Set(
    keys.filter((key) => collectionOf(key) === collection).flatMap((key) => formsOf(idOfKey(key))),
  );
  const rows = ids.map((id, index) =>
    id === former?.ids[index] && !changed.has(id)
      ? former.rows[index]
      : shownValue(slice, recordKey(collection, id)),
  );
  return { records, writes, ids, rows: rows as Fields[] };
}

/** The record or the list's records at a key. */
export function shownData(slice: Slice, key: string, collection: string): Fields | Fields[] | undefined {
  const ids = shownIds(slice, key, collection);
  return ids ? lookUp(slice, collection, ids).rows : shownValue(slice, key);
}
