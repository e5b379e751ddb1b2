// How a write leaves the outbox, or is tried again at the user's wish.
import type { Id } from '../../core/entities/keys';
import type { RealIds } from '../../core/entities/target';
import { equal } from '../../core/json/json';
import { getIn } from '../../core/json/path';
import { withRealIds } from '../../core/slice/temporary-ids';
import type { StoredTarget } from '../../persist/interface';
import type { Answer, Outbox } from '../outbox';
import { newKey } from '../saving/idempotency';
import { afterEarlier, typedOver } from './comparing';
import type { StoredWrite } from './format';
import type { LedgerTransaction } from './ledger';
import { writesBeside } from './order';

/** A write with real ids in place of the temporary ids that it refers to. */
export function withResolvedIds(stored: StoredWrite, realIds: RealIds): StoredWrite {
  const { rowId, ...rest } = stored;
  return rowId ? { ...withRealIds(rest, realIds), rowId } : withRealIds(stored, realIds);
}

/** A target in which one record has another id, as after a new slug. */
function renamed(target: StoredTarget, from: StoredTarget, id: Id): StoredTarget {
  const isSame = target.entity === from.entity && `${target.id}` === `${from.id}`;
  if (isSame && `${target.parent?.id}` === `${from.parent?.id}`) return { ...target, id };
  return target.parent ? { ...target, parent: renamed(target.parent, from, id) } : target;
}

/** Removes a write that is done, and brings the writes behind it up to date. `also` are removed with it. */
export function removeAnswered(
  outbox: Outbox,
  transaction: LedgerTransaction,
  stored: StoredWrite,
  done: Answer,
  also: readonly StoredWrite[] = [],
): void {
  const { ledger } = outbox;
  const { realId } = done;
  const { rowId, target } = stored;
  const { recordKey: key } = ledger.detailsOf(stored);
  const ended = new Set([stored, ...also].map(({ id }) => id));
  const isRenamed = stored.kind === 'update' && realId !== undefined && `${realId}` !== `${target.id}`;
  for (const id of ended) transaction.remove(id);
  if (rowId && realId !== undefined) transaction.setRealId(rowId, target.entity, realId);
  // A new slug may be anywhere among the parents of any write.
  const affected = isRenamed
    ? ledger.writes.values()
    : new Set([...writesBeside(ledger, stored), ...ledger.byNeed.of(rowId)]);
  for (const other of affected) {
    if (ended.has(other.id)) continue;
    const { recordKey: otherKey, needs } = ledger.detailsOf(other);
    let next = otherKey === key ? afterEarlier(other, stored, done) : other;
    if (rowId && realId !== undefined && needs.includes(rowId))
      next = withResolvedIds(next, new Map([[rowId, realId]]));
    if (isRenamed) next = { ...next, target: renamed(next.target, target, realId) };
    if (next !== other) transaction.put(next);
  }
}

/** Changes one write, unless it has gone or is being sent. */
async function changeIdle(
  outbox: Outbox,
  id: string,
  change: (transaction: LedgerTransaction, stored: StoredWrite) => void,
): Promise<void> {
  if (!outbox.isCurrent()) return;
  await outbox.ledger.change((transaction) => {
    const stored = outbox.ledger.writes.get(id);
    if (stored && !stored.claim) change(transaction, stored);
  });
}

/** Lets a write go out again as it is. `shown` is the write as the user has seen it. */
export async function retryWrite(outbox: Outbox, shown: StoredWrite): Promise<void> {
  await changeIdle(outbox, shown.id, (transaction, stored) => {
    const { status, record, edits, key, sentAt } = stored;
    // The user has not decided about a conflict or a doubt that has come up since.
    if (status !== shown.status || !equal(record, shown.record)) return;
    transaction.put({
      ...stored,
      status: 'waiting',
      version: outbox.user.storage.version,
      // The user has been shown the other change now, but not any change after it.
      edits: status === 'conflict' ? edits.map((edit) => typedOver(edit, getIn(record, edit.path))) : edits,
      // A server remembers its refusal under the old key.
      key: key && sentAt === undefined ? newKey() : key,
      ...(status !== 'waiting' && { mayResend: true, failures: undefined, refusal: undefined }),
      notBefore: undefined,
    });
  });
  outbox.network.resume();
}

/** Drops a write. A create takes the later writes of its row along. */
export const cancelWrite = (outbox: Outbox, id: string): Promise<void> =>
  changeIdle(outbox, id, (transaction, stored) => {
    const { ledger } = outbox;
    for (const each of stored.rowId ? writesBeside(ledger, stored) : [stored]) transaction.remove(each.id);
  });
