// Puts a save or a delete into the outbox, and shows it as done.
import { type ReflorpError, fail } from '../../core/entities/failure';
import type { Result } from '../../core/entities/result';
import { type Commit, endWrite, queueInstead } from '../../core/host';
import type { StoredTarget } from '../../persist/interface';
import { type Claim, type StoredWrite, isGivenBack } from '../stored/format';
import type { Ledger } from '../stored/ledger';
import { createOf } from '../stored/order';
import { dropKey } from './idempotency';
import type { NewWrite, PreparedWrite } from './preparing';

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
  const { ledger, shown } = outbox;
  const { id } = prepared.now();
  const rowId = turn.kind === 'create' ? prepared.now().rowId : undefined;
  const ids = [id, ...settled.map((stored) => stored.id)];
  const release = shown.hold(ledger, id, settled);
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
    if (rowId) dropKey(outbox, turn.target.key);
    const result = queueInstead<T>(turn, shown.update(ledger, ids), rowId);
    // The draft on disk must not keep the edits, or a reload would invite the user to save them again.
    outbox.user.storeDrafts();
    outbox.network.afterQueued();
    return result;
  };
}

/** Ends the delete of a row whose create has not left: neither is sent, nor is any write under that row. */
export async function dropUnsent<T>({ outbox, turn }: NewWrite<T>): Promise<Commit<T> | undefined> {
  const { host, ledger } = outbox;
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
    const { target, stamp, kind } = turn;
    return endWrite(host, { target, stamp, kind, edits: [] }, { by: 'save' }) as Result<T>;
  };
}
