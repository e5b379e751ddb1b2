// Decides whether a write goes out at once or waits.
import { dispatch } from '../../core/engine/engine';
import { relationsOf } from '../../core/engine/relations';
import type { Commit } from '../../core/engine/types/write';
import { type Refusal, fail, refusalOf, throwRefusal } from '../../core/entities/failure';
import { startTimer } from '../../core/helpers/timers';
import { cancelled } from '../../core/http/transport';
import { realIdsOf } from '../../core/ids/temporary';
import { includesEdit } from '../../core/merging/edits';
import { editsOf, queueOf } from '../../core/slice/selectors';
import { temporaryIdsIn, withRealIds } from '../../core/slice/temporary-ids';
import type { Turn } from '../../core/writes/queue';
import { editsToSend, isDeleted } from '../../core/writes/turn';
import { hasSameEdit } from '../../persist/drafts/outbox-edits';
import { storedTarget } from '../../persist/storage/targets';
import { outcomeOf } from '../network';
import { probe } from '../sending/lookup';
import { type StoredWrite, isGivenBack, neverCreated } from '../stored/format';
import { createOf, detailsOf, nextWrite, writesAt } from '../stored/order';
import { pauseAfter, sendChange, sendNew, sendOnly } from './direct';
import { type NewWrite, changingEdits, isListed, mayWait, prepareWrite } from './preparing';
import { dropUnsent, joinWaiting, storeWrite } from './storing';

/** How many ms a save waits to learn whether the server is there. After that it is queued. */
const PROBE_LIMIT = 2000;

/** The given-back writes that a write makes up for: it saves their draft, or deletes their record. */
function settledBy({ outbox: { engine, ledger, shown }, turn }: NewWrite<unknown>): StoredWrite[] {
  const { target, kind, stamp } = turn;
  const create = kind === 'create' ? ledger.writes.get(`${target.address.draftKey}`) : undefined;
  const key = create ? detailsOf(engine, create).recordKey : target.key;
  const writes = writesAt(engine, ledger, create?.rowId ?? target.id, key);
  const givenBack = shown.givenBackAt(key);
  if (kind === 'del') return writes.filter((stored) => givenBack ?? isGivenBack(stored));
  if (kind === 'call' || givenBack?.key !== target.key) return [];
  // An autosave leaves a conflict in the draft, and that is still for the user to settle.
  const sent = editsToSend(turn);
  const left = editsOf(engine.slice, target.key).filter(
    (edit) => edit.stamp < stamp && !includesEdit(sent, edit),
  );
  if (left.some((edit) => hasSameEdit(givenBack.edits, edit))) return [];
  // Another tab's write may have joined the draft after this save has taken its edits.
  return writes.filter(
    ({ id, kind: other }) => other !== 'del' && (shown.stamps.get(id) ?? Infinity) < stamp,
  );
}

/** The temporary ids that a write refers to. */
const needsOf = (turn: Turn): string[] =>
  temporaryIdsIn([storedTarget(turn.target), changingEdits(turn).map(({ value }) => value)]).filter(
    (id) => !realIdsOf(turn.engine).has(id),
  );

/** Waits for the optimistic creates that a write refers to, and puts the real ids that are known into the write. */
async function takeRealIds(turn: Turn): Promise<void> {
  const { engine, stamp } = turn;
  // A create that has gone into the outbox counts as a failure there.
  await relationsOf(turn.target)
    ?.awaitIds(engine, turn.target, stamp)
    .catch(() => undefined);
  dispatch(engine, 'writeRevised', {
    key: turn.target.key,
    stamp,
    edits: withRealIds(editsToSend(turn), realIdsOf(engine)),
  });
}

/** Whether earlier writes of the record, or a create that it needs, are still in the outbox. */
function isHeldUp({ outbox: { engine, ledger, shown }, turn }: NewWrite<unknown>): boolean {
  if (!ledger.writes.size) return false;
  const { key } = turn.target;
  const hasEarlier =
    !shown.givenBackAt(key) &&
    queueOf(engine.slice, key).some(({ queued }) => queued) &&
    turn.kind !== 'create';
  return hasEarlier || needsOf(turn).some((id) => createOf(ledger, id));
}

/** Sends a write that cannot be stored. It must not overtake the writes that it depends on. */
async function sendAfterWaiting<T>(newWrite: NewWrite<T>): Promise<Commit<T>> {
  const { outbox, turn } = newWrite;
  if (isHeldUp(newWrite)) {
    outbox.network.afterHint();
    await outbox.send();
    if (!outbox.isCurrent()) throw cancelled();
    if (isHeldUp(newWrite))
      throw fail('network', `This ${turn.target.entity.name} needs changes that are still in the outbox.`);
  }
  return sendOnly(newWrite, settledBy(newWrite));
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
  const { engine, ledger, network } = outbox;
  if (!isListed(outbox, turn.target) && !needsOf(turn).length) return newWrite.send();
  if (outbox.restoring) await outbox.restoring;
  const order = ledger.nextOrder();
  if (!mayWait(newWrite)) return sendAfterWaiting(newWrite);
  if (temporaryIdsIn(editsToSend(turn).map(({ value }) => value)).length) await takeRealIds(turn);
  if (!outbox.isCurrent()) throw cancelled();
  if (turn.kind === 'del' && turn.target.temporary === turn.target) {
    const dropped = await dropUnsent(newWrite);
    if (dropped) return dropped;
  }
  if (isDeleted(turn)) return newWrite.send();
  if (needsOf(turn).some((id) => !createOf(ledger, id))) {
    // For a relation, this throws an error that names the field.
    await relationsOf(turn.target)?.awaitIds(engine, turn.target, turn.stamp);
    throwRefusal(neverCreated());
  }
  const settled = settledBy(newWrite);
  if (turn.kind === 'update' && !changingEdits(turn).length)
    return isHeldUp(newWrite) ? joinWaiting(newWrite) : sendOnly(newWrite, settled);

  const next = nextWrite(engine, ledger);
  const isBehind = isHeldUp(newWrite) || (next !== undefined && !outbox.done.has(next.id));
  const outage = !isBehind && network.isDoubted ? await findOutage(newWrite) : undefined;
  if (!outbox.isCurrent()) throw cancelled();
  if (!isBehind && !outage) return (turn.kind === 'create' ? sendNew : sendChange)(newWrite, settled, order);
  if (outage) pauseAfter(newWrite, outage);
  const stored = await storeWrite(newWrite, await prepareWrite(newWrite, order, settled[0]), settled, {
    refusal: outage,
  });
  return (
    stored ??
    throwRefusal(outage ?? fail('network', 'The change has to wait, and could not be stored.').refusal)
  );
}
