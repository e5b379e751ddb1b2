// How writes wait in the slice, and what their answers do to the drafts.
import { escapeId } from '../entities/keys';
import { type Edit, includesEdit, rebase } from '../paths/edits';
import { overlaps } from '../paths/path';
import type { Confirmed, Insertion, Payloads } from './actions';
import { changeDraft, draftOf, draftRefused, layOver } from './drafts';
import { insertInLists } from './lists';
import { removeRecords, storeRecord } from './records';
import { confirmedValue, queueOf } from './selectors';
import type { OptimisticRow, Write } from './slice';
import { find, scan } from './table';
import { type Transaction, patched, put } from './transaction';

function setQueue(tx: Transaction, key: string, queue: readonly Write[]): void {
  put(tx, 'writes', key, queue.length ? { key, queue } : undefined);
}

// An optimistic create waits in two queues: its draft's, and that of the row that it shows.
const queuesOf = (key: string, write?: Write): string[] => (write?.row ? [key, write.row.key] : [key]);

function dequeue(tx: Transaction, key: string, stamp: number): Write | undefined {
  const write = queueOf(tx.slice, key).find((each) => each.stamp === stamp);
  for (const at of queuesOf(key, write)) {
    setQueue(
      tx,
      at,
      queueOf(tx.slice, at).filter((each) => each.stamp !== stamp),
    );
  }
  return write;
}

/** Queues a write. */
export function writeStarted(tx: Transaction, { key, write }: Payloads['writeStarted']): void {
  for (const at of queuesOf(key, write)) setQueue(tx, at, [...queueOf(tx.slice, at), write]);
  changeDraft(tx, key, { refusal: undefined });
}

/** Moves the drafts and writes of an optimistic row, and of its descendants, to the id that it has got. */
function moveToRealId(tx: Transaction, row: OptimisticRow, id: Insertion['id']): void {
  const rename = (key: string): string => key.replace(`${row.id}`, () => escapeId(id));
  const renameRow = (write: Write): Write => {
    if (!write.row) return write;
    const { key, lists, draftKey } = write.row;
    return {
      ...write,
      row: { ...write.row, key: rename(key), lists: lists.map(rename), draftKey: rename(draftKey) },
    };
  };
  for (const draft of scan(tx.slice.drafts)) {
    const key = rename(draft.key);
    if (key === draft.key) continue;
    put(tx, 'drafts', draft.key);
    put(tx, 'drafts', key, { ...draft, key });
  }
  for (const { key, queue } of scan(tx.slice.writes)) {
    setQueue(tx, key, []);
    setQueue(tx, rename(key), queue.map(renameRow));
  }
}

/** Maps the edits of a record's draft and of its queued updates. */
function changeEdits(tx: Transaction, key: string, change: (edits: readonly Edit[]) => Edit[]): void {
  const queue = queueOf(tx.slice, key);
  setQueue(
    tx,
    key,
    queue.map((write) => (write.kind === 'update' ? { ...write, edits: change(write.edits) } : write)),
  );
  changeDraft(tx, key, { edits: change(draftOf(tx, key).edits) });
}

/** Stores a write's result, and clears the edits that it sent. What was typed since now rests on the result. */
export function writeConfirmed(tx: Transaction, { key, stamp, record, insertion }: Confirmed): void {
  const { edits: sent = [], row } = queueOf(tx.slice, key).find((write) => write.stamp === stamp) ?? {};
  dequeue(tx, key, stamp);
  if (record) storeRecord(tx, record);
  if (record && insertion) {
    insertInLists(tx, record.key, insertion);
    if (row) {
      moveToRealId(tx, row, insertion.id);
      put(
        tx,
        'records',
        record.key,
        patched(find(tx.slice.records, record.key) ?? record, { rowKey: row.id }),
      );
      changeEdits(tx, record.key, (edits) => edits.map((edit) => rebase(edit, record.value)));
    }
  }
  const saved = confirmedValue(tx.slice, key);
  changeEdits(tx, key, (edits) =>
    edits
      .filter((edit) => !includesEdit(sent, edit))
      .map((edit) => (sent.some(({ path }) => overlaps(path, edit.path)) ? rebase(edit, saved) : edit)),
  );
  changeDraft(tx, key, { refusal: undefined, watched: undefined });
}

/** Takes a write back. What an optimistic one showed is in the draft again, even if the form was reset since. */
export function takeBack(tx: Transaction, key: string, stamp: number): void {
  const write = dequeue(tx, key, stamp);
  if (!write?.optimistic || find(tx.slice.records, key)?.deleted) return;
  let edits = layOver(write.edits, draftOf(tx, key).edits);
  if (write.row) {
    edits = layOver(edits, draftOf(tx, write.row.key).edits);
    put(tx, 'drafts', write.row.key);
    removeRecords(tx, [write.row.key]);
  }
  changeDraft(tx, key, { edits });
}

/** Takes a write back, and notes why. */
export function writeFailed(tx: Transaction, { key, stamp, refusal }: Payloads['writeFailed']): void {
  takeBack(tx, key, stamp);
  draftRefused(tx, { key, refusal });
}

/** Removes records. Their drafts go too if the user deleted them, and stay if someone else did. */
export function deleted(tx: Transaction, { key, keys, stamp }: Payloads['deleted']): void {
  removeRecords(tx, keys);
  if (stamp === undefined) return;
  dequeue(tx, key, stamp);
  for (const each of keys) put(tx, 'drafts', each);
}
