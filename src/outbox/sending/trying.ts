// One try of one write: read, claim, send, and note on disk how it went.
import { type Refusal, refusalBehind, refusalOf, throwRefusal } from '../../core/entities/failure';
import type { Target } from '../../core/entities/target';
import { pickBy } from '../../core/helpers/objects';
import { type WaitingWrite, type WriteOutcome, endWrite, knownRealIds } from '../../core/host';
import { cancelled } from '../../core/http/transport';
import { type Fields, equal } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { publicValue } from '../../persist/interface';
import { backOff, outcomeOf } from '../network';
import { type Answer, type Outbox, tellOtherTabs } from '../outbox';
import { removeAnswered } from '../stored/ending';
import { type StoredWrite, pausedWrite, refusedWrite } from '../stored/format';
import { nextWrite } from '../stored/order';
import { guardRequests, unclaimed, withClaim } from './claims';
import { type KnownLists, type Plan, planWrite } from './planning';

/** After this many failures while reads are working, a write goes back to the user. */
const MAX_FAILURES = 5;

/** Replaces a write, unless another tab has changed it since this tab looked. */
const replaceWrite = ({ ledger }: Outbox, stored: StoredWrite, next: StoredWrite): Promise<unknown> =>
  ledger.change((transaction) => ledger.writes.get(stored.id) === stored && transaction.put(next));

/** A write after a failure that may pass. */
function afterFailure(
  { network }: Outbox,
  stored: StoredWrite,
  refusal: Refusal,
  waits: boolean,
): StoredWrite {
  const failures = (stored.failures ?? 0) + Number(network.hasRead);
  network.hasRead = false;
  if (failures >= MAX_FAILURES) return refusedWrite(stored, refusal);
  const wait = Math.max(refusal.retryAfter ?? 0, backOff(failures || 1));
  const failed = { ...stored, refusal, failures };
  return waits ? pausedWrite(failed, wait) : failed;
}

/** A write after a 429. */
const afterBusy = (stored: StoredWrite, refusal: Refusal): StoredWrite =>
  pausedWrite({ ...stored, refusal }, refusal.retryAfter ?? backOff(3));

/** Follows a read that has failed. */
async function afterFailedRead(outbox: Outbox, stored: StoredWrite, refusal: Refusal): Promise<void> {
  const { network } = outbox;
  const outcome = outcomeOf(refusal);
  const isOwnFault = outcome === 'unclear' && network.hasRead;
  network.afterFailure(refusal);
  if (outcome === 'busy') return void (await replaceWrite(outbox, stored, afterBusy(stored, refusal)));
  if (isOwnFault) await replaceWrite(outbox, stored, afterFailure(outbox, stored, refusal, true));
  else network.pause(outcome === 'login' ? 'login' : 'network', refusal.retryAfter);
  if (!isOwnFault && !equal(stored.refusal, refusal))
    await replaceWrite(outbox, stored, { ...stored, refusal });
}

/** A write after its own request has failed. `unsent` is the write as if that request had never left. */
function afterFailedWrite(
  outbox: Outbox,
  sent: StoredWrite,
  unsent: StoredWrite,
  refusal: Refusal,
): StoredWrite {
  const { network } = outbox;
  const { status } = refusal.failure;
  const outcome = outcomeOf(refusal);
  network.afterFailure(refusal);
  if (outcome === 'login' || outcome === 'down') network.pause(outcome === 'login' ? 'login' : 'network');
  if (outcome === 'login') return { ...unsent, refusal };
  if (outcome === 'busy') return afterBusy(unsent, refusal);
  // Whoever has answered that there is no such URL has not stored the record.
  if (outcome === 'unclear' && status === 404 && sent.kind === 'create')
    return afterFailure(outbox, unsent, refusal, true);
  if (outcome !== 'refused') return afterFailure(outbox, sent, refusal, outcome === 'unclear');
  // The server is still working on the first try with this key.
  if (status === 409 && unsent.key && unsent.sentAt !== undefined)
    return afterFailure(outbox, sent, refusal, true);
  const isOutdated =
    refusal.code === 'conflict' ||
    (outbox.shown.targetOf(sent)?.entity.options.lock && (status === 409 || status === 412));
  if (isOutdated && sent.kind !== 'create') return afterFailure(outbox, unsent, refusal, false);
  // The user has let a create go out again, and the server's no is about that second try.
  return refusedWrite({ ...unsent, ...(sent.kind === 'create' && { sentAt: undefined }) }, refusal);
}

/** Takes a write that is done off the disk. */
async function endOnDisk(outbox: Outbox, id: string, done: Answer): Promise<void> {
  await outbox.ledger.change((transaction) => {
    const stored = outbox.ledger.writes.get(id);
    if (stored) removeAnswered(outbox, transaction, stored, done);
  });
}

/** Stores a reply. The other tabs hear that the write is done before they get its record, so that no row shows twice. */
function commitAndTell(outbox: Outbox, stored: StoredWrite, outcome: WriteOutcome, before?: Fields): Answer {
  const { host, shown } = outbox;
  const done: Answer = {};
  const result = endWrite(host, shown.asWaiting(stored) as WaitingWrite, outcome, (record) => {
    const target = shown.targetOf(stored) as Target;
    const realId = stored.rowId ? knownRealIds(host).get(stored.rowId) : target.id;
    const saved = publicValue(host, target.key, record);
    Object.assign(done, { realId, saved, before, wasRepeated: stored.sentAt !== undefined });
    shown.hidden.add(stored.id);
    outbox.done.set(stored.id, done);
    tellOtherTabs(outbox, {
      id: stored.id,
      realId,
      saved: pickBy(saved ?? {}, (name) => stored.kind === 'create' || touches(stored.edits, [name])),
      wasRepeated: done.wasRepeated,
    });
  });
  if (!result.ok) throwRefusal(refusalBehind(result.failure) as Refusal);
  return done;
}

async function sendClaimed(
  outbox: Outbox,
  stored: StoredWrite,
  claimed: StoredWrite,
  plan: Extract<Plan, { finish: unknown }>,
): Promise<Answer | undefined> {
  const { ledger, shown } = outbox;
  const { beforeSend, hasLeft } = guardRequests(outbox, stored, () => outbox.maySend());
  try {
    if (!outbox.maySend()) throw cancelled();
    const waiting = shown.asWaiting(stored) as WaitingWrite;
    const sending = plan.finish(waiting, beforeSend).then((outcome) => {
      if (!outbox.isCurrent()) throw cancelled();
      return commitAndTell(outbox, stored, outcome, plan.before);
    });
    if (stored.rowId)
      outbox.creating.set(
        waiting.target.collection,
        sending.catch(() => undefined),
      );
    const done = await sending;
    await endOnDisk(outbox, stored.id, done);
    return done;
  } catch (error) {
    const refusal = refusalOf(error);
    const next = afterFailedWrite(outbox, hasLeft() ? unclaimed(claimed) : stored, stored, refusal);
    await ledger.change(
      (transaction) =>
        ledger.writes.get(stored.id)?.claim?.token === claimed.claim?.token && transaction.put(next),
    );
    return undefined;
  }
}

/** Tries to send a write. */
export async function tryWrite(outbox: Outbox, stored: StoredWrite, lists: KnownLists): Promise<void> {
  const { ledger, network } = outbox;
  const known = outbox.done.get(stored.id);
  if (known) return endOnDisk(outbox, stored.id, known);
  const plan = await planWrite(outbox, stored, lists).catch((error: unknown) => {
    lists.clear();
    return outbox.maySend() ? afterFailedRead(outbox, stored, refusalOf(error)) : undefined;
  });
  if (!plan || !outbox.maySend()) return;
  if ('store' in plan) return void (await replaceWrite(outbox, stored, plan.store));
  const done = await withClaim(outbox, async (claim) => {
    const sentAt = stored.sentAt ?? claim.at;
    const claimed = { ...stored, claim, sentAt, seen: plan.seen, mayResend: undefined, notBefore: undefined };
    const isMine = await ledger.change((transaction) => {
      if (nextWrite(ledger) !== stored) return false;
      transaction.put(claimed);
      return true;
    });
    return isMine ? sendClaimed(outbox, stored, claimed, plan) : undefined;
  });
  if (done) network.afterDone();
  else lists.clear();
}
