// How writes wait in the slice, and what their answers do to the records and lists. A write needs no draft.
import { touches } from '../../json/overlapping';
import { type Edit, applyEdits, includesEdit, isTypedOver, rebaseOnSaved } from '../../merging/edits';
import type { Confirmed, Payloads, WriteName } from '../actions';
import { confirmedValue, queueOf, writeOf } from '../selectors';
import type { Transaction } from '../transaction';
import { replaceRow } from './ids';
import { insertInLists, uncount } from './lists';
import { changeUpdates, changeWrites, dequeue, queuesOf, setQueue } from './queues';
import { removeRecords, storeRecord } from './records';

/** Queues a write. */
export function writeStarted(tx: Transaction, { key, write }: Payloads['writeStarted']): void {
  for (const at of queuesOf(key, write)) setQueue(tx, at, [...queueOf(tx.slice, at), write]);
}

/** Changes what a queued write shows. */
export function writeRevised(tx: Transaction, { key, stamp, edits }: Payloads['writeRevised']): void {
  changeWrites(tx, key, (write) => (write.stamp === stamp ? { ...write, edits } : write));
}

/** What is left of some edits once a write is stored. Those that it has sent go, and later ones are rebased. */
export function editsAfter(tx: Transaction, { key, stamp, fact }: Confirmed, edits: readonly Edit[]): Edit[] {
  const { edits: sent = [], queued } = writeOf(tx.before, key, stamp) ?? {};
  const saved = confirmedValue(tx.slice, key);
  // Without a `fact`, a read-back has stored the record already. It may include another user's later change, so rebase
  // on what we sent.
  const asSent = applyEdits(saved ?? {}, sent);
  const result = saved && !fact ? asSent : saved;
  // A write from the outbox may be another tab's. An edit that was begun without seeing it is now in conflict with it.
  const hasSeen = (edit: Edit): boolean =>
    !queued ||
    queueOf(tx.before, key).some((write) => write.queued && isTypedOver(edit, asSent, write.edits));
  return edits
    .filter((edit) => !includesEdit(sent, edit))
    .map((edit) => (touches(sent, edit.path) && hasSeen(edit) ? rebaseOnSaved(edit, asSent, result) : edit));
}

/** Stores a write's result, and brings the updates behind it up to date. */
export function writeConfirmed(tx: Transaction, confirmed: Confirmed): void {
  const { key, stamp, fact, insertion } = confirmed;
  const row = dequeue(tx, key, stamp)?.row;
  if (fact) storeRecord(tx, fact);
  if (fact && insertion) {
    insertInLists(tx, fact.record.key, insertion);
    if (row) replaceRow(tx, row, fact.record, insertion.id);
  }
  changeUpdates(tx, key, (edits) => editsAfter(tx, confirmed, edits));
}

/** Takes a write back, together with its optimistic row. */
export function writeFailed(tx: Transaction, { key, stamp }: WriteName): void {
  const row = dequeue(tx, key, stamp)?.row;
  if (row) removeRecords(tx, [row.key]);
}

/** Removes records, and ends the user's own delete of them. */
export function deleted(tx: Transaction, { key, keys, lists, stamp }: Payloads['deleted']): void {
  uncount(tx, { key, lists });
  removeRecords(tx, keys);
  if (stamp) dequeue(tx, key, stamp);
}
