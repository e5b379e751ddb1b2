// How writes wait in the slice, and what their answers do to the drafts.
import { type Id, mentionsTemporaryId, withRealId } from '../../entities/keys';
import { touches } from '../../json/overlapping';
import type { Check } from '../../merging/checks';
import { applyEdits, includesEdit, layOver, rebaseOnSaved } from '../../merging/edits';
import { followValues } from '../../merging/rows';
import type { Confirmed, IncomingRecord, Payloads } from '../actions';
import { confirmedValue, queueOf, writeOf } from '../selectors';
import type { OptimisticRow, Write } from '../slice';
import { type Keyed, type Table, find, keysWhere, scan } from '../table';
import { type Transaction, patched, put } from '../transaction';
import {
  NO_ERRORS,
  changeDraft,
  changeEdits,
  changeWrites,
  draftOf,
  draftRefused,
  mapErrors,
  setQueue,
} from './drafts';
import { answerChecks } from './following';
import { renameRow } from './ids';
import { insertInLists, uncount } from './lists';
import { removeRecords, storeRecord } from './records';

// An optimistic create is in two queues: under its draft's key, and under the key of its optimistic row.
const queuesOf = (key: string, write?: Write): string[] => (write?.row ? [key, write.row.key] : [key]);

/** Takes a write out of its queues, and returns it. */
export function dequeue(tx: Transaction, key: string, stamp: number): Write | undefined {
  const write = writeOf(tx.slice, key, stamp);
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
  changeDraft(tx, key, { refusal: undefined, issues: undefined, isBlocked: undefined });
}

/** Changes what a queued write shows. */
export function writeRevised(tx: Transaction, { key, stamp, edits }: Payloads['writeRevised']): void {
  changeWrites(tx, key, (write) => (write.stamp === stamp ? { ...write, edits } : write));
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
function replaceRow(tx: Transaction, row: OptimisticRow, { key, value }: IncomingRecord, id: Id): void {
  moveToRealId(tx, row, id);
  put(tx, 'records', key, patched(find(tx.slice.records, key) ?? { key }, { rowKey: row.id }));
  changeEdits(tx, key, (edits) => edits.map((edit) => rebaseOnSaved(edit, row.value, value)));
}

/**
 * Replaces the checks for the paths that were sent. If the user has reset an edit since, its check gets no `former`
 * values, so the edit is never reported as ignored.
 */
function addChecks(tx: Transaction, key: string, write: Write | undefined, added: readonly Check[]): void {
  const { checks = [], edits } = draftOf(tx, key);
  const written = write?.edits ?? [];
  // The edits of a write from the outbox have left the draft, but not by a reset.
  const edited = write?.queued ? written : edits;
  const kept = checks.filter(({ path }) => !touches(written, path));
  const counted = added.map((check) => (touches(edited, check.path) ? check : { ...check, former: [] }));
  changeDraft(tx, key, { checks: [...kept, ...counted] });
}

/** Stores a write's result, and clears the edits that it sent. Edits made since then are rebased on the result. */
export function writeConfirmed(
  tx: Transaction,
  { key, stamp, fact, insertion, checks = [] }: Confirmed,
): void {
  const write = writeOf(tx.slice, key, stamp);
  const { edits: sent = [], row } = write ?? {};
  const savedKey = fact?.record.key ?? key;
  if (savedKey === key) addChecks(tx, key, write, checks);
  dequeue(tx, key, stamp);
  if (fact) storeRecord(tx, fact);
  if (insertion) insertInLists(tx, savedKey, insertion);
  if (fact && insertion && row) replaceRow(tx, row, fact.record, insertion.id);
  if (savedKey !== key) addChecks(tx, savedKey, undefined, checks);

  const saved = confirmedValue(tx.slice, key);
  // Without a `fact`, a read-back has stored the record already. It may include another user's later change, so rebase
  // on what we sent.
  const asSent = applyEdits(saved ?? {}, sent);
  const result = saved && !fact ? asSent : saved;
  changeEdits(tx, key, (edits) =>
    edits
      .filter((edit) => !includesEdit(sent, edit))
      .map((edit) => (touches(sent, edit.path) ? rebaseOnSaved(edit, asSent, result) : edit)),
  );
  // Keep the schema errors of values that were typed and validated after the write was sent.
  changeDraft(tx, key, draftOf(tx, key).issues ? { refusal: undefined } : NO_ERRORS);
  if (saved && !fact) answerChecks(tx, key, saved);
}

/** Removes a write from its queue. An optimistic save's edits return to the draft, even if the form was reset since. */
export function takeBack(tx: Transaction, key: string, stamp: number): void {
  const write = dequeue(tx, key, stamp);
  if (!write?.optimistic || write.kind === 'call' || find(tx.slice.records, key)?.deleted) return;
  let edits = layOver(write.edits, draftOf(tx, key).edits);
  if (write.row) {
    edits = layOver(edits, draftOf(tx, write.row.key).edits);
    put(tx, 'drafts', write.row.key);
    removeRecords(tx, [write.row.key]);
  }
  changeDraft(tx, key, { edits });
}

/** Undoes a failed write, and stores its refusal. A field that the user has changed since gets no error. */
export function writeFailed(tx: Transaction, { key, stamp, refusal: given }: Payloads['writeFailed']): void {
  const write = writeOf(tx.slice, key, stamp);
  takeBack(tx, key, stamp);
  const saved = confirmedValue(tx.slice, key) ?? {};
  const { edits } = draftOf(tx, key);
  // Rebuild the draft as it was at the save. The write's edits alone may lack part of it, such as a secret.
  const earlier = layOver(
    edits.filter((edit) => edit.stamp < stamp),
    write?.kind === 'call' ? [] : (write?.edits ?? []),
  );
  const refusal = mapErrors(given, (errors) =>
    followValues(errors, applyEdits(saved, earlier), applyEdits(saved, edits)),
  );
  if (refusal) draftRefused(tx, { key, refusal });
}

/** Removes records. Their drafts go too if the user deleted them, and stay if someone else did. */
export function deleted(tx: Transaction, { key, keys, lists, stamp }: Payloads['deleted']): void {
  uncount(tx, { key, lists });
  removeRecords(tx, keys);
  if (stamp === undefined) return;
  dequeue(tx, key, stamp);
  for (const each of keys) put(tx, 'drafts', each);
}
