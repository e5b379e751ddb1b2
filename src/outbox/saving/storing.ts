// Puts a save or a delete into the outbox, and shows it as done.
import { withRelated } from '../../core/engine/relations';
import type { Commit } from '../../core/engine/types/write';
import { type ReflorpError, fail } from '../../core/entities/failure';
import { type Result, succeeded } from '../../core/entities/result';
import { recordOf } from '../../core/entities/target';
import { currentTarget } from '../../core/ids/current';
import { evict } from '../../core/loads/removal';
import { includesEdit } from '../../core/merging/edits';
import { clearSavedErrors } from '../../core/slice/reducers/draft-outcomes';
import { changeEdits } from '../../core/slice/reducers/drafts';
import { dequeue } from '../../core/slice/reducers/queues';
import { shownValue } from '../../core/slice/selectors';
import type { Transaction } from '../../core/slice/transaction';
import { changeSlice } from '../../persist/context';
import type { StoredTarget } from '../../persist/storage/targets';
import { type Claim, type StoredWrite, isGivenBack } from '../stored/format';
import type { Ledger } from '../stored/ledger';
import { createOf } from '../stored/order';
import type { NewWrite, PreparedWrite } from './preparing';

/** Takes a write of this tab out of the slice, together with the edits that it has taken care of. */
function takeOut(tx: Transaction, key: string, stamp: number): void {
  const { edits: saved = [] } = dequeue(tx, key, stamp) ?? {};
  changeEdits(tx, key, (edits) => edits.filter((edit) => !includesEdit(saved, edit)));
  clearSavedErrors(tx, key);
}

/** Whether a refused create that a save is to replace has been sent again meanwhile, as from another tab. */
export function isOvertaken(
  { writes, realIds }: Ledger,
  [first]: readonly StoredWrite[],
  own?: Claim,
): boolean {
  if (!first?.rowId) return false;
  const stored = writes.get(first.id);
  return stored ? !isGivenBack(stored) || stored.claim?.token !== own?.token : realIds.has(first.rowId);
}

/** The error for such a save. */
export const overtaken = (): ReflorpError =>
  fail('invalid', 'This record has been sent again meanwhile. The later changes were not sent.', {
    code: 'creating',
  });

/** The result of a write that waits. */
function queuedResult<T>({ turn, saving }: NewWrite<T>, rowId?: string): Result<T> {
  const { engine } = turn;
  const target = rowId ? currentTarget(engine, recordOf(turn.target, rowId)) : turn.target;
  if (rowId) saving?.onCreated(target);
  const record = shownValue(engine.slice, target.key) ?? {};
  const value = saving ? withRelated({ engine, slice: engine.slice, target }, record) : null;
  return { ok: true, value: value as T, queued: true };
}

/** Ends a save that adds nothing to the record's waiting writes. */
export const joinWaiting =
  <T>(newWrite: NewWrite<T>): Commit<T> =>
  () => {
    const { engine, target, stamp } = newWrite.turn;
    changeSlice(engine, (tx) => takeOut(tx, target.key, stamp));
    return queuedResult(newWrite);
  };

/**
 * Stores a write in place of the `settled` writes. The last argument has an earlier try's claim, and what that try has
 * found out. Resolves to `undefined` if the disk has failed.
 */
export async function storeWrite<T>(
  newWrite: NewWrite<T>,
  prepared: PreparedWrite,
  settled: readonly StoredWrite[],
  { claim, ...more }: Partial<StoredWrite>,
): Promise<Commit<T> | undefined> {
  const { outbox, turn } = newWrite;
  const { engine, ledger, shown } = outbox;
  const { id, rowId } = prepared.now();
  const ids = [id, ...settled.map((stored) => stored.id)];
  const release = shown.hold(id, settled);
  const isStored = await ledger.change((transaction) => {
    // The slice has another user's data by now, so the write can no longer be worked out.
    if (!outbox.isCurrent()) return undefined;
    if (isOvertaken(ledger, settled, claim)) return false;
    for (const each of ids) transaction.remove(each);
    transaction.put({ ...prepared.now(), ...more });
    return true;
  });
  if (!isStored) release();
  if (isStored === false) throw overtaken();
  if (!isStored) return undefined;
  return () => {
    release();
    // The row keeps its place among the other optimistic rows.
    shown.stamps.set(id, turn.stamp);
    changeSlice(engine, (tx) => {
      takeOut(tx, turn.target.key, turn.stamp);
      shown.update(tx, ledger, ids);
    });
    // The draft on disk must not keep the edits, or a reload would invite the user to save them again.
    outbox.persistence.drafts.note();
    outbox.network.afterQueued();
    return queuedResult(newWrite, rowId);
  };
}

/** Ends the delete of a row whose create has not left: neither is sent, nor is any write under that row. */
export async function dropUnsent<T>({ outbox, turn }: NewWrite<T>): Promise<Commit<T> | undefined> {
  const { engine, ledger } = outbox;
  const rowId = turn.target.id;
  const isUnder = (target?: StoredTarget): boolean =>
    target !== undefined && (target.id === rowId || isUnder(target.parent));
  const isDropped = await ledger.change((transaction) => {
    const create = createOf(ledger, rowId);
    if (!create || create.sentAt !== undefined) return false;
    transaction.remove(create.id);
    for (const stored of ledger.byNeed.of(rowId)) if (isUnder(stored.target)) transaction.remove(stored.id);
    return true;
  });
  if (!isDropped) return undefined;
  return () => {
    evict(engine, turn.target, turn.stamp);
    return succeeded(null as T);
  };
}
