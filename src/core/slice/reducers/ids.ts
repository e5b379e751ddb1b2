// What happens to the slice when a record turns out to have another id.
import { collectionOf, renameKey } from '../../entities/keys';
import { layOver, rebase } from '../../merging/edits';
import { merge } from '../../merging/shape';
import type { Payloads } from '../actions';
import { afterIdChange } from '../paging';
import { queueOf } from '../selectors';
import type { StoredRecord, Write } from '../slice';
import { changeLoads } from '../sources';
import { find, scan } from '../table';
import { type Transaction, patched, put } from '../transaction';
import { changeDraft, draftOf, setQueue } from './drafts';
import { changePaging } from './lists';

/** A write with the keys of its optimistic row renamed. */
export function renameRow(write: Write, rename: (key: string) => string): Write {
  if (!write.row) return write;
  const { key, lists, draftKey } = write.row;
  return {
    ...write,
    row: { ...write.row, key: rename(key), lists: lists.map(rename), draftKey: rename(draftKey) },
  };
}

/** Merges the record from the old key with any record that is already stored under the new key. */
function joinRecords(moved: StoredRecord, present: StoredRecord | undefined): StoredRecord {
  if (!present?.value) return moved;
  if (!moved.value) return present;
  const joined = { ...present, ...moved, value: merge(moved.value, present.value) };
  return patched(joined, { loads: changeLoads(joined, { isOvertaken: true }) });
}

function moveRecord(tx: Transaction, record: StoredRecord, change: Payloads['idChanged']): void {
  const { from, to, id, idField } = change;
  const { value, parent, rowKey } = record;
  const key = renameKey(record.key, from, to);
  const isMain = record.key === from;
  put(tx, 'records', record.key);
  if (isMain && !value) return;
  const formerId = value?.[idField] as StoredRecord['rowKey'];
  const own = isMain && { value: { ...value, [idField]: id }, rowKey: rowKey ?? formerId };
  const moved = patched(record, { key, parent: parent && renameKey(parent, from, to), ...own });
  put(tx, 'records', key, joinRecords(moved, find(tx.slice.records, key)));
}

/** Moves everything stored under a record's old id to the new id, and adds an alias from the old id to the new. */
export function idChanged(tx: Transaction, change: Payloads['idChanged']): void {
  const { from, to, id, keys, isFormer } = change;
  const rename = (key: string): string => renameKey(key, from, to);
  for (const former of keys) {
    const key = rename(former);
    const [record, list, draft] = [
      find(tx.slice.records, former),
      find(tx.slice.lists, former),
      find(tx.slice.drafts, former),
    ];
    const queue = queueOf(tx.slice, former);
    if (record) moveRecord(tx, record, change);
    if (key === former) continue;
    put(tx, 'lists', former);
    if (list && !find(tx.slice.lists, key)?.paging) put(tx, 'lists', key, { ...list, key });
    setQueue(tx, former, []);
    // Edits made before the record was loaded are rebased on it, so that they do not count as conflicts.
    const known = record?.value ? undefined : find(tx.slice.records, key)?.value;
    const rest = (edits: Write['edits']): Write['edits'] =>
      known ? edits.map((edit) => rebase(edit, known)) : edits;
    setQueue(tx, key, [
      ...queueOf(tx.slice, key),
      ...queue.map((write) => renameRow({ ...write, edits: rest(write.edits) }, rename)),
    ]);
    put(tx, 'drafts', former);
    if (draft)
      changeDraft(tx, key, { ...draft, key, edits: layOver(draftOf(tx, key).edits, rest(draft.edits)) });
  }
  const collection = collectionOf(from);
  changePaging(tx, collection, (paging) => afterIdChange(paging, collection, change));
  put(tx, 'aliases', to);
  for (const alias of scan(tx.slice.aliases)) {
    if (rename(alias.to) === alias.to) continue;
    const key = rename(alias.key);
    put(tx, 'aliases', alias.key);
    put(tx, 'aliases', key, { ...alias, key, to: rename(alias.to), id: alias.to === from ? id : alias.id });
  }
  put(tx, 'aliases', from, { key: from, to, id, ...(isFormer && { isFormer }) });
}
