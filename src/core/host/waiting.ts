// Shows the writes that a plugin holds. They look like optimistic writes, but nothing in the core waits for them.
import { changeSlice } from '../engine/change-slice';
import { withRelated } from '../engine/relations';
import type { Host } from '../engine/types/host';
import type { WriteTurn } from '../engine/types/write';
import type { Refusal } from '../entities/failure';
import type { Result } from '../entities/result';
import { type Target, recordOf } from '../entities/target';
import { currentTarget } from '../ids/current';
import type { Fields } from '../json/json';
import { touches } from '../json/overlapping';
import { pickByPath } from '../json/path';
import { type Edit, hasSameEdit, includesEdit, layOver, typedOverWaiting } from '../merging/edits';
import { optimisticRow } from '../slice/records/new-records';
import { clearSavedErrors } from '../slice/reducers/draft-outcomes';
import { changeDraft, changeEdits, failureDropped, mapErrors } from '../slice/reducers/drafts';
import { dequeue, queuesOf, setQueue } from '../slice/reducers/queues';
import { removeRecords } from '../slice/reducers/records';
import { editsOf, queueOf, shownValue, writeOf } from '../slice/selectors';
import type { Write } from '../slice/slice';
import { type Transaction, put } from '../slice/transaction';
import { engineBehind } from './host';
import { turnBehind } from './turns';

/** A write that a plugin holds, to send it later. */
export interface WaitingWrite {
  /** The record or the create draft, without aliases. */
  readonly target: Target;
  readonly stamp: number;
  readonly kind: Write['kind'];
  readonly edits: readonly Edit[];
  /** The temporary id of a create's row. */
  readonly rowId?: string;
}

/** The edits of a write that needs the user, with the draft that is to have them. */
export interface GivenBack {
  readonly key: string;
  readonly edits: readonly Edit[];
  readonly refusal: Refusal | undefined;
  /** For the draft of a row whose create has been refused, what stands in for the record. No list shows it. */
  readonly standIn?: Fields;
}

/** A change in what is shown. It is made in one action, in the order of these fields. */
export interface WaitingChange {
  hide?: readonly WaitingWrite[];
  /** What has been given back, and now leaves its draft again. */
  withdraw?: readonly GivenBack[];
  /** The keys of the rows whose create will never be sent. */
  dropRows?: readonly string[];
  show?: readonly WaitingWrite[];
  giveBack?: readonly GivenBack[];
}

/** Puts a write into its queues, ahead of the writes that this tab has yet to send. */
export function showWrite(tx: Transaction, { target, stamp, kind, edits: given, rowId }: WaitingWrite): void {
  if (writeOf(tx.slice, target.key, stamp)) return;
  const edits = given.map((edit) => ({ ...edit, stamp }));
  const row = rowId ? optimisticRow(target, edits, rowId) : undefined;
  const write: Write = { stamp, kind, edits, optimistic: true, queued: true, ...(row && { row }) };
  for (const key of queuesOf(target.key, write)) {
    const queue = queueOf(tx.slice, key);
    const at = queue.findLastIndex(({ queued }) => queued) + 1;
    setQueue(tx, key, [...queue.slice(0, at), write, ...queue.slice(at)]);
  }
}

/** Lays edits under a draft's own. A field that the user has typed something else into gets no error. */
function giveEditsBack(tx: Transaction, { key, edits, refusal, standIn }: GivenBack): void {
  if (standIn) put(tx, 'records', key, { key, value: standIn });
  const typed = editsOf(tx.slice, key);
  const retyped = typed.filter((edit) => !hasSameEdit(edits, edit));
  changeDraft(tx, key, {
    edits: layOver(edits, typed),
    refusal: mapErrors(refusal, (errors) => pickByPath(errors, (path) => !touches(retyped, path))),
  });
}

function applyChange(tx: Transaction, change: WaitingChange): void {
  const { hide = [], withdraw = [], dropRows = [], show = [], giveBack = [] } = change;
  for (const { target, stamp } of hide)
    if (writeOf(tx.slice, target.key, stamp)?.queued) dequeue(tx, target.key, stamp);
  for (const { key, edits, refusal, standIn } of withdraw) {
    if (standIn) put(tx, 'records', key);
    changeDraft(tx, key, { edits: editsOf(tx.slice, key).filter((edit) => !hasSameEdit(edits, edit)) });
    if (refusal) failureDropped(tx, { key, failure: refusal.failure });
  }
  removeRecords(tx, dropRows);
  for (const write of show) showWrite(tx, write);
  for (const given of giveBack) giveEditsBack(tx, given);
}

/** Changes which waiting writes show, in records and lists or back in their drafts. */
export function showWaiting(host: Host, change: WaitingChange): void {
  changeSlice(engineBehind(host), (tx) => applyChange(tx, change));
}

/**
 * Ends a turn because a plugin now holds its write: the edits leave the draft, and `change` shows what waits. Call it
 * in the turn's commit, which returns the result. A create names its row by `rowId`.
 */
export function queueInstead<T>(given: WriteTurn, change: WaitingChange, rowId?: string): Result<T> {
  const turn = turnBehind(given);
  const { engine, stamp, saving } = turn;
  changeSlice(engine, (tx) => {
    const { key } = turn.target;
    const { edits: saved = [] } = dequeue(tx, key, stamp) ?? {};
    changeEdits(tx, key, (edits) => edits.filter((edit) => !includesEdit(saved, edit)));
    clearSavedErrors(tx, key);
    applyChange(tx, change);
    // What was typed during the save was typed over it.
    const record = shownValue(tx.slice, key) ?? {};
    if (!rowId) changeEdits(tx, key, (edits) => edits.map((edit) => typedOverWaiting(edit, record, saved)));
  });
  const target = rowId ? currentTarget(engine, recordOf(turn.target, rowId)) : turn.target;
  if (rowId) saving?.onCreated(target);
  const record = shownValue(engine.slice, target.key) ?? {};
  const value = saving ? withRelated({ engine, slice: engine.slice, target }, record) : null;
  return { ok: true, value: value as T, queued: true };
}
