// Confirms an update: at once, or after a read-back if the reply does not show whether the update worked.
import type { Commit, Saving, Turn } from '../../engine/types/write';
import { type Refusal, fail } from '../../entities/failure';
import { isChecked } from '../../entities/fields/outcomes';
import type { Id } from '../../entities/keys';
import { failed, succeeded } from '../../entities/result';
import { cancelled } from '../../http/transport';
import type { SaveReply } from '../../http/writes';
import { changeId } from '../../ids/changing';
import type { Fields } from '../../json/json';
import { readBack, reportIfGone } from '../../loads/reloads';
import { ignoredEdits } from '../../merging/checks';
import { storeFact } from '../../ordering/facts';
import { ignoredRefusal } from '../../slice/refusals';
import { confirmedValue } from '../../slice/selectors';
import { confirm, followLists, refetchItsLists, startReadBack } from '../confirm';
import { type Review, type Sent, review } from '../review';
import { causeOf, editsToSend, isDeleted } from '../turn';

const savedValue = ({ engine, target }: Turn): Fields => confirmedValue(engine.slice, target.key) ?? {};

/** The id in `fields`, if it differs from the target's id. */
function otherId({ target }: Turn, fields: Fields): Id | undefined {
  const id = fields[target.entity.idField] as Id | null | undefined;
  return target.id === undefined || id == null || `${id}` === `${target.id}` ? undefined : id;
}

/**
 * Reads the record back. If the save sent a new id and the old id now gives a 404, the server has accepted the new id.
 */
async function readRecordBack(turn: Turn, sentId: Id | undefined): Promise<Refusal | undefined> {
  const { engine, send, connection } = turn;
  const refusal = await readBack(engine, turn.target, causeOf(turn, 'read-back'), send);
  if (sentId === undefined || refusal?.failure.status !== 404 || connection.signal.aborted) return refusal;
  changeId(engine, turn.target, sentId, true);
  return readBack(engine, turn.target, causeOf(turn, 'read-back'), send);
}

/**
 * Confirms a save whose reply is inconclusive, such as one with the old values, which some servers always return. Only
 * a read can tell whether the save has failed.
 */
async function confirmAfterReading(
  turn: Turn,
  sent: Sent,
  { fact }: Review,
  { origin }: SaveReply,
  saving: Saving,
): Promise<Commit<Fields>> {
  const { engine } = turn;
  const { checks, changes } = sent;
  const sentId = otherId(turn, changes);
  followLists(turn, storeFact(engine, turn.target, fact));
  const refusal = await readRecordBack(turn, sentId);
  if (refusal && !isDeleted(turn)) {
    reportIfGone(engine, turn.target, refusal);
    const problem = `did not show what was sent, and the record could not be read back: ${refusal.failure.message}`;
    throw fail('http', `${origin.method} ${origin.url} ${problem}`, { ...origin, code: 'unconfirmed' });
  }
  return () => {
    const saved = savedValue(turn);
    turn.connection.trace?.saved(sent, saved);
    const sentEdits = editsToSend(turn);
    const compared = checks.filter(({ path }) => isChecked(turn.target.entity, path));

    confirm(turn, { checks: compared });
    const ignored = ignoredRefusal(
      saving.countIgnored(turn, sentEdits, ignoredEdits(compared, saved)),
      origin,
    );
    return ignored ? failed(ignored) : succeeded(saved);
  };
}

function confirmAtOnce(turn: Turn, { fact, checks, readBack: next }: Review, reply: SaveReply): Fields {
  const { target } = turn;
  if (isDeleted(turn)) {
    confirm(turn);
    return fact.record.value;
  }
  // After a 202 the job may not have run yet, so a read with the old value must not count as an ignored edit.
  const counted = reply.origin.status === 202 ? checks.map((check) => ({ ...check, former: [] })) : checks;
  const hasMoved = confirm(turn, { fact, checks: target.entity.options.readBack === false ? [] : counted });
  const saved = savedValue(turn);
  if (next !== 'none') startReadBack(turn, target);
  if (reply.kind === 'job' && !hasMoved) refetchItsLists(turn);
  else followLists(turn, hasMoved);
  return saved;
}

/**
 * Moves the record if the update has changed its id. Returns true if a new id was sent and the reply has no id, so that
 * only a read can tell whether it was accepted.
 */
function followNewId(turn: Turn, { record, changes }: Sent, reply: SaveReply): boolean {
  const { engine, target } = turn;
  const { idField, options } = target.entity;
  const isUnanswered = otherId(turn, changes) !== undefined && reply.value[idField] === undefined;
  const id = otherId(turn, isUnanswered && options.readBack === false ? changes : reply.value);
  // If the old id was never a loaded record's own id, such as `me`, it stays valid as an alias.
  if (id !== undefined) changeId(engine, target, id, record?.[idField] !== undefined || idField in changes);
  return isUnanswered;
}

/** Handles the reply to an accepted update, and returns the step that stores the result. */
export function takeUpdateReply(
  turn: Turn,
  sent: Sent,
  reply: SaveReply,
  saving: Saving,
): Commit<Fields> | Promise<Commit<Fields>> {
  if (turn.connection.signal.aborted) throw cancelled();
  const isPresent = !isDeleted(turn);
  const isIdUnknown = isPresent && followNewId(turn, sent, reply);
  const reviewed = review(turn.target, reply, sent);
  const canReadBack =
    isPresent && turn.target.entity.options.readBack !== false && reply.origin.status !== 202;
  if (canReadBack && (reviewed.readBack === 'first' || isIdUnknown))
    return confirmAfterReading(turn, sent, reviewed, reply, saving);
  turn.connection.trace?.saved(sent, reply.value);
  return () => succeeded(confirmAtOnce(turn, reviewed, reply));
}
