// Sends a write at once, as without the plugin, and hands it to the outbox if it gets no reply.
import { type Refusal, refusalOf, throwRefusal } from '../../core/entities/failure';
import type { Id } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import { addAt, removeAt } from '../../core/helpers/sets';
import { type Amendment, type Commit, amendTurn, showWaiting } from '../../core/host';
import { confirmedValue } from '../../core/slice/selectors';
import { outboxEdits, publicValue } from '../../persist/interface';
import { outcomeOf } from '../network';
import { guardRequests, withClaim } from '../sending/claims';
import { knownBefore, storedRows } from '../sending/lookup';
import { showCreated } from '../showing/following';
import { removeAnswered } from '../stored/ending';
import { type StoredWrite, refusedWrite } from '../stored/format';
import { dropKey, isKeySpent, keepKey } from './idempotency';
import { type NewWrite, editsToSend, prepareWrite } from './preparing';
import { isOvertaken, overtaken, storeWrite } from './storing';

const gotNoReply = ({ outbox }: NewWrite<unknown>, refusal: Refusal): boolean =>
  outbox.isCurrent() && outcomeOf(refusal) === 'down';

/** Removes the writes that a save has made up for, once that save is confirmed. */
function settleWith<T>(
  { outbox, turn }: NewWrite<T>,
  settled: readonly StoredWrite[],
  commit: Commit<T>,
  onCreated?: () => Id | undefined,
): Commit<T> {
  const [first, ...others] = settled;
  if (!first) return commit;
  const { host, ledger, shown } = outbox;
  return () => {
    const result = commit();
    if (!result.ok) return result;
    const realId = first.rowId ? onCreated?.() : turn.target.id;
    const saved = confirmedValue(
      host.slice,
      first.rowId ? recordOf(turn.target, realId).key : turn.target.key,
    );
    const done = { realId, saved: publicValue(host, turn.target.key, saved) };
    if (first.rowId && realId !== undefined) showCreated(outbox, first, realId, 'save');
    for (const { id } of settled) shown.hidden.add(id);
    void ledger.change((transaction) => removeAnswered(outbox, transaction, first, done, others));
    return result;
  };
}

/** Sends a write that cannot wait, or that has no need to. */
export async function sendOnly<T>(
  newWrite: NewWrite<T>,
  settled: readonly StoredWrite[],
  amendment: Amendment = {},
): Promise<Commit<T>> {
  let created: Target | undefined;
  const onCreated = (target: Target): void => {
    created = target;
  };
  const commit = await newWrite.next(amendTurn(newWrite.turn, { ...amendment, onCreated }));
  return settleWith(newWrite, settled, commit, () => (created?.temporary ? undefined : created?.id));
}

/** Sends an update or a delete. If it gets no reply, it is stored. Repeating it is safe, since that reads first. */
export async function sendChange<T>(
  newWrite: NewWrite<T>,
  settled: readonly StoredWrite[],
  order: number,
): Promise<Commit<T>> {
  const sentAt = Date.now();
  const { beforeSend } = guardRequests(newWrite.outbox, {});
  try {
    return await sendOnly(newWrite, settled, { beforeSend });
  } catch (error) {
    const refusal = refusalOf(error);
    if (!gotNoReply(newWrite, refusal)) throw error;
    pauseAfter(newWrite, refusal);
    const prepared = await prepareWrite(newWrite, order, settled[0]);
    return (await storeWrite(newWrite, prepared, settled, { sentAt, refusal })) ?? throwRefusal(refusal);
  }
}

/** Notes that the network is down, so that the outbox does not try the same thing again at once. */
export function pauseAfter({ outbox: { network } }: NewWrite<unknown>, refusal: Refusal): void {
  network.afterFailure(refusal);
  if (!network.pausedFor) network.pause('network');
}

/** Sends a create. It goes on disk first, marked as sent, so that a page that dies does not lead to a second create. */
export async function sendNew<T>(
  newWrite: NewWrite<T>,
  settled: readonly StoredWrite[],
  order: number,
): Promise<Commit<T>> {
  const { outbox, turn } = newWrite;
  const { host, ledger, shown, user } = outbox;
  const [replaced] = settled;
  const prepared = await prepareWrite(newWrite, order, replaced);
  const stored = prepared.now();
  const [draftKey, edits] = [turn.target.key, editsToSend(newWrite)];
  const seen = knownBefore(stored, turn.target, storedRows(host, turn.target));
  const release = shown.hold(ledger, stored.id, settled);
  const markInOutbox = (change: typeof addAt): void => {
    change(outboxEdits(host), draftKey, edits);
    user.storeDrafts(draftKey);
  };
  // What has become of the create is stored by then. From here on, the draft and the slice follow.
  const ending =
    (commit: Commit<T>): Commit<T> =>
    () => {
      release();
      dropKey(outbox, draftKey);
      const result = commit();
      markInOutbox(removeAt);
      showWaiting(host, shown.update(ledger, [stored.id]));
      return result;
    };

  return withClaim(outbox, async (claim) => {
    const isStored = await ledger.change((transaction) => {
      if (isOvertaken(ledger, settled)) return false;
      for (const { id } of settled) transaction.remove(id);
      transaction.put({
        ...stored,
        ...(replaced && { status: 'refused', refusal: replaced.refusal }),
        claim,
        isDirect: true,
        sentAt: claim.at,
        seen,
      });
      return true;
    });
    if (isStored === false) {
      release();
      throw overtaken();
    }
    if (isStored) markInOutbox(addAt);
    const { beforeSend, hasLeft } = guardRequests(outbox, stored);
    try {
      const commit = await sendOnly(newWrite, replaced ? [stored] : [], {
        beforeSend,
        fields: prepared.fields,
      });
      // A page often goes right after a create. The next page must not ask the user about it.
      if (!replaced) await ledger.change((transaction) => transaction.remove(stored.id));
      return ending(commit);
    } catch (error) {
      const refusal = refusalOf(error);
      const isDown = outcomeOf(refusal) === 'down';
      // The next outbox of this user finds the create on disk.
      if (isDown && !outbox.isCurrent() && hasLeft()) {
        release();
        throw error;
      }
      if (gotNoReply(newWrite, refusal)) {
        pauseAfter(newWrite, refusal);
        const commit = await storeWrite(newWrite, prepared, settled, {
          claim,
          refusal,
          ...(hasLeft() && { sentAt: claim.at, seen }),
        });
        if (commit) return ending(commit);
      }
      if (isKeySpent(refusal)) dropKey(outbox, draftKey);
      else keepKey(outbox, draftKey, stored);
      markInOutbox(removeAt);
      await ledger.change((transaction) =>
        replaced ? transaction.put(refusedWrite(stored, refusal)) : transaction.remove(stored.id),
      );
      release();
      showWaiting(host, shown.update(ledger, [stored.id]));
      throw error;
    }
  });
}
