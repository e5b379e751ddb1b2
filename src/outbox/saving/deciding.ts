// Decides whether a write goes out at once or waits.
import { type Refusal, fail, refusalOf, throwRefusal } from '../../core/entities/failure';
import { startTimer } from '../../core/helpers/timers';
import { type Commit, awaitRelated, knownRealIds, putRealIds, queueInstead } from '../../core/host';
import { cancelled } from '../../core/http/transport';
import { hasSameEdit, includesEdit } from '../../core/merging/edits';
import { isGone } from '../../core/slice/descendants';
import { editsOf, queueOf } from '../../core/slice/selectors';
import { temporaryIdsIn } from '../../core/slice/temporary-ids';
import { storedTarget } from '../../persist/interface';
import { outcomeOf } from '../network';
import { isListed } from '../options';
import { probe } from '../sending/lookup';
import { type StoredWrite, isGivenBack, neverCreated } from '../stored/format';
import { createOf, nextWrite, writesAt } from '../stored/order';
import { amendCreate } from './amending';
import { pauseAfter, sendChange, sendNew, sendOnly } from './direct';
import { type NewWrite, changingEdits, editsToSend, mayWait, prepareWrite } from './preparing';
import { dropUnsent, storeWrite } from './storing';

/** How many ms a save waits to learn whether the server is there. After that it is queued. */
const PROBE_LIMIT = 2000;

/** The given-back writes that a write makes up for: it saves their draft, or deletes their record. */
function settledBy(newWrite: NewWrite<unknown>): StoredWrite[] {
  const { host, ledger, shown } = newWrite.outbox;
  const { target, kind, stamp } = newWrite.turn;
  const create = kind === 'create' ? ledger.writes.get(`${target.address.draftKey}`) : undefined;
  const key = create ? ledger.detailsOf(create).recordKey : target.key;
  const writes = writesAt(ledger, create?.rowId ?? target.id, key);
  const givenBack = shown.givenBackAt(key);
  if (kind === 'del') return writes.filter((stored) => givenBack ?? isGivenBack(stored));
  if (kind === 'call' || givenBack?.key !== target.key) return [];
  // An autosave leaves a conflict in the draft, and that is still for the user to settle.
  const sent = editsToSend(newWrite);
  const left = editsOf(host.slice, target.key).filter(
    (edit) => edit.stamp < stamp && !includesEdit(sent, edit),
  );
  if (left.some((edit) => hasSameEdit(givenBack.edits, edit))) return [];
  // Another tab's write may have joined the draft after this save has taken its edits.
  return writes.filter(
    ({ id, kind: other }) => other !== 'del' && (shown.stamps.get(id) ?? Infinity) < stamp,
  );
}

/** The temporary ids that a write refers to. */
const needsOf = (newWrite: NewWrite<unknown>): string[] =>
  temporaryIdsIn([
    storedTarget(newWrite.turn.target),
    changingEdits(newWrite).map(({ value }) => value),
  ]).filter((id) => !knownRealIds(newWrite.outbox.host).has(id));

/** Waits for the optimistic creates that a write refers to, and puts the real ids that are known into the write. */
async function takeRealIds({ outbox, turn }: NewWrite<unknown>): Promise<void> {
  // A create that has gone into the outbox counts as a failure there.
  await awaitRelated(turn)?.catch(() => undefined);
  putRealIds(outbox.host, turn.target.key, turn.stamp);
}

/** Whether earlier writes of the record, or a create that it needs, are still in the outbox. */
function isHeldUp(newWrite: NewWrite<unknown>): boolean {
  const { outbox, turn } = newWrite;
  const { host, ledger, shown } = outbox;
  if (!ledger.writes.size) return false;
  const { key } = turn.target;
  const hasEarlier =
    !shown.givenBackAt(key) &&
    queueOf(host.slice, key).some(({ queued }) => queued) &&
    turn.kind !== 'create';
  return hasEarlier || needsOf(newWrite).some((id) => createOf(ledger, id));
}

/** Sends the writes that one which cannot be stored depends on, since it must not overtake them. It throws if they stay. */
async function awaitEarlier(newWrite: NewWrite<unknown>): Promise<void> {
  const { outbox, turn } = newWrite;
  if (!isHeldUp(newWrite)) return;
  outbox.network.afterHint();
  await outbox.send();
  if (!outbox.isCurrent()) throw cancelled();
  if (isHeldUp(newWrite))
    throw fail('network', `This ${turn.target.entity.name} needs changes that are still in the outbox.`);
}

/** Why the server cannot be reached, if it cannot. */
function findOutage({ outbox, turn }: NewWrite<unknown>): Promise<Refusal | undefined> {
  return new Promise((resolve) => {
    const stop = startTimer(
      () => resolve(fail('timeout', 'The server did not answer.').refusal),
      PROBE_LIMIT,
    );
    void probe(outbox, turn.target)
      .then(() => undefined, refusalOf)
      .then((refusal) => {
        stop();
        resolve(refusal && ['down', 'unclear'].includes(outcomeOf(refusal)) ? refusal : undefined);
      });
  });
}

/** Sends a write, or stores it. */
export async function sendOrStore<T>(newWrite: NewWrite<T>): Promise<Commit<T>> {
  const { outbox, turn } = newWrite;
  const { host, ledger, network } = outbox;
  if (!isListed(outbox, turn.target) && !needsOf(newWrite).length) return newWrite.next(turn);
  if (outbox.restoring) await outbox.restoring;
  const order = ledger.nextOrder();
  if (!mayWait(newWrite)) {
    if (isHeldUp(newWrite)) await awaitEarlier(newWrite);
    return sendOnly(newWrite, settledBy(newWrite));
  }
  if (temporaryIdsIn(editsToSend(newWrite).map(({ value }) => value)).length) await takeRealIds(newWrite);
  if (!outbox.isCurrent()) throw cancelled();
  const amended = amendCreate(newWrite);
  if (amended) return amended;
  if (turn.kind === 'del' && turn.target.temporary === turn.target) {
    const dropped = await dropUnsent(newWrite);
    if (dropped) return dropped;
  }
  if (isGone(host.slice, turn.target)) return newWrite.next(turn);
  if (needsOf(newWrite).some((id) => !createOf(ledger, id))) {
    // For a relation, this throws an error that names the field.
    await awaitRelated(turn);
    throwRefusal(neverCreated());
  }
  const settled = settledBy(newWrite);
  if (turn.kind === 'update' && !changingEdits(newWrite).length)
    return isHeldUp(newWrite) ? () => queueInstead(turn, {}) : sendOnly(newWrite, settled);

  const next = nextWrite(ledger);
  const isBehind = isHeldUp(newWrite) || (next !== undefined && !outbox.done.has(next.id));
  const outage = !isBehind && network.isDoubted ? await findOutage(newWrite) : undefined;
  if (!outbox.isCurrent()) throw cancelled();
  if (!isBehind && !outage) return (turn.kind === 'create' ? sendNew : sendChange)(newWrite, settled, order);
  if (outage) pauseAfter(newWrite, outage);
  const stored = await storeWrite(newWrite, await prepareWrite(newWrite, order, settled[0]), settled, {
    refusal: outage,
  });
  if (stored) return stored;
  if (outage) throwRefusal(outage);
  // The disk has failed, which is no reason to keep a write from a server that is there.

  await awaitEarlier(newWrite);
  await takeRealIds(newWrite);
  if (needsOf(newWrite).length) throwRefusal(neverCreated());
  return (turn.kind === 'create' ? sendNew : sendChange)(newWrite, settledBy(newWrite), order);
}
