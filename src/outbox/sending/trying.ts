// One try of one write: read, claim, send, and note on disk how it went.
import type { Commit } from '../../core/engine/types/write';
import { type Refusal, refusalOf, refusals, throwRefusal } from '../../core/entities/failure';
import { pickBy } from '../../core/helpers/objects';
import { cancelled } from '../../core/http/transport';
import { realIdsOf } from '../../core/ids/temporary';
import { type Fields, equal } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { writeOf } from '../../core/slice/selectors';
import type { Write } from '../../core/slice/slice';
import { type Turn, commitWrite } from '../../core/writes/queue';
import { publicValue } from '../../persist/cache/rows';
import { changeSlice } from '../../persist/context';
import { backOff, outcomeOf } from '../network';
import { type Done, type Outbox, nudge } from '../outbox';
import { turnOf } from '../showing/following';
import { endWrite } from '../stored/ending';
import { type KeptWrite, refusedWrite } from '../stored/format';
import { nextWrite } from '../stored/order';
import { guardRequests, unclaimed, withClaim } from './claims';
import { type KnownLists, type Plan, planWrite } from './planning';

/** After this many failures while reads are working, a write goes back to the user. */
const MAX_FAILURES = 5;

/** Replaces a write, unless another tab has changed it since this tab looked. */
const replaceWrite = ({ ledger }: Outbox, kept: KeptWrite, next: KeptWrite): Promise<unknown> =>
  ledger.change((pen) => ledger.writes.get(kept.id) === kept && pen.put(next));

/** A write after a failure that may pass. */
function afterFailure({ network }: Outbox, kept: KeptWrite, refusal: Refusal, waits: boolean): KeptWrite {
  const failures = (kept.failures ?? 0) + Number(network.hasRead);
  network.hasRead = false;
  if (failures >= MAX_FAILURES) return refusedWrite(kept, refusal);
  const wait = Math.max(refusal.retryAfter ?? 0, backOff(failures || 1));
  return { ...kept, refusal, failures, ...(waits && { notBefore: Date.now() + wait }) };
}

/** Follows a read that has failed. */
async function afterFailedRead(box: Outbox, kept: KeptWrite, refusal: Refusal): Promise<void> {
  const { network } = box;
  const outcome = outcomeOf(refusal);
  const isOwnFault = outcome === 'unclear' && network.hasRead;
  network.afterLoad(refusal);
  if (isOwnFault) await replaceWrite(box, kept, afterFailure(box, kept, refusal, true));
  else network.pause(outcome === 'login' ? 'login' : 'network', refusal.retryAfter);
  if (!isOwnFault && !equal(kept.refusal, refusal)) await replaceWrite(box, kept, { ...kept, refusal });
}

/** A write after its own request has failed. `unsent` is the write as if that request had never left. */
function afterFailedWrite(box: Outbox, sent: KeptWrite, unsent: KeptWrite, refusal: Refusal): KeptWrite {
  const { network } = box;
  const { status } = refusal.failure;
  const outcome = outcomeOf(refusal);
  network.afterLoad(refusal);
  if (outcome === 'login' || outcome === 'down') network.pause(outcome === 'login' ? 'login' : 'network');
  if (outcome === 'login') return { ...unsent, refusal };
  if (outcome === 'busy')
    return { ...unsent, refusal, notBefore: Date.now() + (refusal.retryAfter ?? backOff(3)) };
  if (outcome !== 'refused') return afterFailure(box, sent, refusal, outcome === 'unclear');
  // The server is still working on the first try with this key.
  if (status === 409 && unsent.key && unsent.sentAt !== undefined)
    return afterFailure(box, sent, refusal, true);
  const isOutdated =
    refusal.code === 'conflict' ||
    (box.shown.targetOf(sent)?.entity.options.lock && (status === 409 || status === 412));
  if (isOutdated && sent.kind !== 'create') return afterFailure(box, unsent, refusal, false);
  // The user has let a create go out again, and the server's no is about that second try.
  return refusedWrite({ ...unsent, ...(sent.kind === 'create' && { sentAt: undefined }) }, refusal);
}

/** Takes a write that is done off the disk. */
async function endOnDisk(box: Outbox, id: string, done: Done): Promise<void> {
  await box.ledger.change((pen) => {
    const kept = box.ledger.writes.get(id);
    if (kept) endWrite(box, pen, kept, done);
  });
}

/** Stores a reply. The other tabs hear that the write is done before they get its record, so that no row shows twice. */
function commitAndTell(
  box: Outbox,
  kept: KeptWrite,
  turn: Turn,
  write: Write,
  commit: Commit<unknown>,
  before?: Fields,
): Done {
  const { engine, shown } = box;
  const done: Done = {};
  const result = commitWrite(turn, write, () => {
    const committed = commit();
    if (!committed.ok) return committed;
    const realId = kept.rowId ? realIdsOf(engine).get(kept.rowId) : turn.target.id;
    const saved = publicValue(engine, turn.target.key, (committed.value ?? undefined) as Fields | undefined);
    Object.assign(done, { realId, saved, before, wasRepeated: kept.sentAt !== undefined });
    shown.hidden.add(kept.id);
    box.done.set(kept.id, done);
    nudge(box, {
      id: kept.id,
      realId,
      saved: pickBy(saved ?? {}, (name) => touches(kept.edits, [name])),
    });
    return committed;
  });
  if (!result.ok) throwRefusal(refusals.get(result.failure) as Refusal);
  return done;
}

async function sendClaimed(
  box: Outbox,
  kept: KeptWrite,
  claimed: KeptWrite,
  plan: Extract<Plan, { send: unknown }>,
): Promise<Done | undefined> {
  const { engine, ledger, shown } = box;
  let hasLeft = (): boolean => false;
  try {
    if (!box.isCurrent()) throw cancelled();
    changeSlice(engine, (tx) => shown.enqueue(tx, kept));
    const turn = turnOf(box, kept);
    const write = writeOf(engine.slice, turn.target.key, turn.stamp) as Write;
    hasLeft = guardRequests(box, turn, kept);
    const sending = plan.send(turn, write).then((commit) => {
      if (!box.isCurrent()) throw cancelled();
      return commitAndTell(box, kept, turn, write, commit, plan.before);
    });
    if (kept.rowId)
      box.creating.set(
        turn.target.collection,
        sending.catch(() => undefined),
      );
    const done = await sending;
    await endOnDisk(box, kept.id, done);
    return done;
  } catch (error) {
    const refusal = refusalOf(error);
    const next = afterFailedWrite(box, hasLeft() ? unclaimed(claimed) : kept, kept, refusal);
    await ledger.change(
      (pen) => ledger.writes.get(kept.id)?.claim?.token === claimed.claim?.token && pen.put(next),
    );
    return undefined;
  }
}

/** Tries to send a write. */
export async function tryWrite(box: Outbox, kept: KeptWrite, lists: KnownLists): Promise<void> {
  const { engine, ledger, network } = box;
  const known = box.done.get(kept.id);
  if (known) return endOnDisk(box, kept.id, known);
  const plan = await planWrite(box, kept, lists).catch((error: unknown) => {
    lists.clear();
    return box.isCurrent() ? afterFailedRead(box, kept, refusalOf(error)) : undefined;
  });
  if (!plan || !box.isCurrent()) return;
  if ('giveBack' in plan) return void (await replaceWrite(box, kept, plan.giveBack));
  const done = await withClaim(box, async (claim) => {
    const sentAt = kept.sentAt ?? claim.at;
    const claimed = { ...kept, claim, sentAt, seen: plan.seen, mayResend: undefined, notBefore: undefined };
    const isMine = await ledger.change((pen) => {
      if (nextWrite(engine, ledger) !== kept) return false;
      pen.put(claimed);
      return true;
    });
    return isMine ? sendClaimed(box, kept, claimed, plan) : undefined;
  });
  if (done) network.afterDone();
  else lists.clear();
}
