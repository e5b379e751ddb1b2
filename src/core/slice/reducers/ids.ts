// What happens to the slice when a record turns out to have another id.
import { type Id, collectionOf, mentionsTemporaryId, renameKey, withRealId } from '../../entities/keys';
import { layOver, rebase, rebaseOnSaved } from '../../merging/edits';
import { merge } from '../../merging/shape';
import type { IncomingRecord, Payloads } from '../actions';
import { afterIdChange } from '../paging';
import { changeLoads } from '../records/sources';
import { queueOf } from '../selectors';
import type { OptimisticRow, StoredRecord, Write } from '../slice';
import { type Keyed, type Table, find, keysWhere, scan } from '../table';
import { type Transaction, patched, put } from '../transaction';
import { changeDraft, changeEdits, draftOf } from './drafts';
import { changePaging } from './lists';
import { queuesOf, setQueue } from './queues';

/** A write with the keys of its optimistic row renamed. */
function renameRow(write: Write, rename: (key: string) => string): Write {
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

const keysWithTemporaryIds = keysWhere(mentionsTemporaryId);

/** Moves the drafts and writes of an optimistic row, and of its descendants, to the id that it has got. */
function moveToRealId(tx: Transaction, row: OptimisticRow, id: Id): void {
  const rename = (key: string): string => withRealId(key, row.id, id);
  const affected = (table: Table<Keyed>): string[] =>
    [...scan(table, row.key).map(({ key }) => key), ...keysWithTemporaryIds(table)].filter(
      (key) => key !== rename(key),
    );
  for (const key of affected(tx.before.drafts)) {
    const draft = find(tx.slice.drafts, key);
    put(tx, 'drafts', key);
    // A load or a push may have brought the record under its real id already, and the user may have edited it there.
    const edits = layOver(draftOf(tx, rename(key)).edits, draft?.edits ?? []);
    if (draft) put(tx, 'drafts', rename(key), { ...draft, key: rename(key), edits });
  }
  // An optimistic create is also queued under its row's key, which may not contain the parent's temporary id.
  const keys = affected(tx.before.writes).flatMap((key) =>
    queueOf(tx.slice, key).flatMap((write) => queuesOf(key, write)),
  );
  for (const key of new Set(keys)) {
    const queue = queueOf(tx.slice, key);
    setQueue(tx, key, []);
    setQueue(tx, rename(key), [
      ...queueOf(tx.slice, rename(key)),
      ...queue.map((write) => renameRow(write, rename)),
    ]);
  }
}

/** Gives an optimistic row's key, drafts and writes to the record that it has become. */
export function replaceRow(
  tx: Transaction,
  row: OptimisticRow,
  { key, value }: IncomingRecord,
  id: Id,
): void {
  moveToRealId(tx, row, id);
  put(tx, 'records', key, patched(find(tx.slice.records, key) ?? { key }, { rowKey: row.id }));
  changeEdits(tx, key, (edits) => edits.map((edit) => rebaseOnSaved(edit, row.value, value)));
}
