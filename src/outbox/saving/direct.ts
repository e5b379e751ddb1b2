// Sends a write at once, as without the plugin, and hands it to the outbox if it gets no reply.
import type { Commit } from '../../core/engine/types/write';
import { type Refusal, refusalOf, throwRefusal } from '../../core/entities/failure';
import type { Id } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import { addAt, removeAt } from '../../core/helpers/sets';
import { confirmedValue } from '../../core/slice/selectors';
import { editsToSend } from '../../core/writes/turn';
import { publicValue } from '../../persist/cache/rows';
import { changeSlice } from '../../persist/context';
import { handedEdits } from '../../persist/drafts/outbox-edits';
import { outcomeOf } from '../network';
import { guardRequests, withClaim } from '../sending/claims';
import { seenIn, storedRows } from '../sending/lookup';
import { showCreated } from '../showing/following';
import { endWrite } from '../stored/ending';
import { type KeptWrite, refusedWrite } from '../stored/format';
import { type Taken, intentOf } from './preparing';
import { isOvertaken, overtaken, storeWrite } from './storing';

const gotNoReply = ({ box }: Taken<unknown>, refusal: Refusal): boolean =>
  box.isCurrent() && outcomeOf(refusal) === 'down';

/** Removes the writes that a save has made up for, once that save is confirmed. */
function settleWith<T>(
  { box, turn }: Taken<T>,
  settled: readonly KeptWrite[],
  commit: Commit<T>,
  onCreated?: () => Id | undefined,
): Commit<T> {
  const [first, ...others] = settled;
  if (!first) return commit;
  const { engine, ledger, shown } = box;
  return () => {
    const result = commit();
    if (!result.ok) return result;
    const realId = first.rowId ? onCreated?.() : turn.target.id;
    const saved = confirmedValue(
      engine.slice,
      first.rowId ? recordOf(turn.target, realId).key : turn.target.key,
    );
    const done = { realId, saved: publicValue(engine, turn.target.key, saved) };
    if (first.rowId && realId !== undefined) showCreated(box, first, realId);
    for (const { id } of settled) shown.hidden.add(id);
    void ledger.change((pen) => endWrite(box, pen, first, done, others));
    return result;
  };
}

/** Sends a write that cannot wait, or that has no need to. */
export async function sendOnly<T>(
  taken: Taken<T>,
  settled: readonly KeptWrite[],
  saving = taken.saving,
): Promise<Commit<T>> {
  let created: Target | undefined;
  const onCreated = (target: Target): void => {
    created = target;
    saving?.onCreated(target);
  };
  const commit = await taken.send(saving && { ...saving, onCreated });
  return settleWith(taken, settled, commit, () => (created?.temporary ? undefined : created?.id));
}

/** Sends an update or a delete. If it gets no reply, it is stored. Repeating it is safe, since that reads first. */
export async function sendChange<T>(
  taken: Taken<T>,
  settled: readonly KeptWrite[],
  order: number,
): Promise<Commit<T>> {
  const sentAt = Date.now();
  guardRequests(taken.box, taken.turn, {});
  try {
    return await sendOnly(taken, settled);
  } catch (error) {
    const refusal = refusalOf(error);
    if (!gotNoReply(taken, refusal)) throw error;
    pauseAfter(taken, refusal);
    const intent = await intentOf(taken, order, settled[0]);
    return (await storeWrite(taken, intent, settled, { sentAt, refusal })) ?? throwRefusal(refusal);
  }
}

/** Notes that the network is down, so that the outbox does not try the same thing again at once. */
export function pauseAfter({ box: { network } }: Taken<unknown>, refusal: Refusal): void {
  network.afterLoad(refusal);
  if (!network.pausedFor) network.pause('network');
}

/** Sends a create. It goes on disk first, marked as sent, so that a page that dies does not lead to a second create. */
export async function sendNew<T>(
  taken: Taken<T>,
  settled: readonly KeptWrite[],
  order: number,
): Promise<Commit<T>> {
  const { box, turn } = taken;
  const { engine, ledger, shown, keeping } = box;
  const [replaced] = settled;
  const intent = await intentOf(taken, order, replaced);
  const kept = intent.now();
  const [draftKey, edits] = [turn.target.key, editsToSend(turn)];
  const seen = seenIn(kept, turn.target, storedRows(engine, turn.target));
  const release = shown.hold(kept.id, settled);
  const setHanded = (change: typeof addAt): void => {
    change(handedEdits(engine), draftKey, edits);
    keeping.drafts.touch(draftKey);
    keeping.drafts.note();
  };
  // What has become of the create is stored by then. From here on, the draft and the slice follow.
  const ending =
    (commit: Commit<T>): Commit<T> =>
    () => {
      release();
      const result = commit();
      setHanded(removeAt);
      changeSlice(engine, (tx) => shown.update(tx, ledger, [kept.id]));
      return result;
    };

  return withClaim(box, async (claim) => {
    const isStored = await ledger.change((pen) => {
      if (isOvertaken(ledger, settled)) return false;
      for (const { id } of settled) pen.remove(id);
      pen.put({
        ...kept,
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
    if (isStored) setHanded(addAt);
    const hasLeft = guardRequests(box, turn, kept);
    try {
      const commit = await sendOnly(taken, replaced ? [kept] : [], intent.saving);
      // A page often goes right after a create. The next page must not ask the user about it.
      if (!replaced) await ledger.change((pen) => pen.remove(kept.id));
      return ending(commit);
    } catch (error) {
      const refusal = refusalOf(error);
      const isDown = outcomeOf(refusal) === 'down';
      // The next outbox of this user finds the create on disk.
      if (isDown && !box.isCurrent() && hasLeft()) {
        release();
        throw error;
      }
      if (gotNoReply(taken, refusal)) {
        pauseAfter(taken, refusal);
        const commit = await storeWrite(taken, intent, settled, {
          claim,
          refusal,
          ...(hasLeft() && { sentAt: claim.at, seen }),
        });
        if (commit) return ending(commit);
      }
      setHanded(removeAt);
      await ledger.change((pen) => (replaced ? pen.put(refusedWrite(kept, refusal)) : pen.remove(kept.id)));
      release();
      changeSlice(engine, (tx) => shown.update(tx, ledger, [kept.id]));
      throw error;
    }
  });
}
