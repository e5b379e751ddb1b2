// Takes in an update's reply: at once, or after a read-back where it leaves a doubt.
import { looksSecret } from '../conventions/secret-names';
import { includesEdit } from '../edits/edits';
import { changeId } from '../engine/aliases';
import { failed, succeeded } from '../engine/result';
import { type Refusal, fail } from '../entities/failure';
import type { Id } from '../entities/keys';
import { cancelled } from '../http/transport';
import type { SaveReply } from '../http/writes';
import { storeFact } from '../loads/pushes';
import { refetchAround } from '../loads/refetch';
import { readBack } from '../loads/reloads';
import type { Fields } from '../paths/json';
import { isGone } from '../store/descendants';
import { confirmedValue, editsOf, ignoredRefusal } from '../store/selectors';
import { confirm, followLists, startReadBack } from './confirm';
import type { Commit, Turn } from './queue';
import { type Review, type Sent, review } from './review';

const savedValue = ({ engine, target }: Turn): Fields => confirmedValue(engine.slice, target.key) ?? {};

/** The id in some fields, if it is not the target's. */
function otherId({ target }: Turn, fields: Fields): Id | undefined {
  const id = fields[target.entity.idField] as Id | null | undefined;
  return target.id === undefined || id == null || `${id}` === `${target.id}` ? undefined : id;
}

/** Reads the record back. If an id was sent, and the former one is no more, the server has taken it. */
async function readRecordBack(turn: Turn, sentId: Id | undefined): Promise<Refusal | undefined> {
  const { engine, send, connection } = turn;
  const refusal = await readBack(engine, turn.target, send);
  if (sentId === undefined || refusal?.failure.status !== 404 || connection.signal.aborted) return refusal;
  changeId(engine, turn.target, sentId, true);
  return readBack(engine, turn.target, send);
}

/** The reply shows a former value, as some servers' always do. Only a read can tell whether the save has failed. */
async function confirmAfterReading(
  turn: Turn,
  { checks, changes }: Sent,
  { fact }: Review,
  { origin }: SaveReply,
): Promise<Commit<Fields>> {
  const { engine } = turn;
  const sentId = otherId(turn, changes);
  followLists(turn, storeFact(engine, turn.target, fact));
  const refusal = await readRecordBack(turn, sentId);
  if (refusal && !isGone(engine.slice, turn.target)) {
    const problem = `did not show what was sent, and the record could not be read back: ${refusal.failure.message}`;
    throw fail('http', `${origin.method} ${origin.url} ${problem}`, origin);
  }
  return () => {
    confirm(turn, { checks: checks.filter(({ path }) => !looksSecret(path.join())) });
    const returned = editsOf(engine.slice, turn.target.key).filter((edit) => includesEdit(checks, edit));
    const ignored = ignoredRefusal(returned, origin);
    return ignored ? failed(ignored) : succeeded(savedValue(turn));
  };
}

function confirmAtOnce(turn: Turn, { fact, checks, needsReadBack }: Review, reply: SaveReply): Fields {
  const { engine, target } = turn;
  if (isGone(engine.slice, target)) {
    confirm(turn);
    return fact.record.value;
  }
  // A job may not have run yet.
  const judged = reply.origin.status === 202 ? checks.map((check) => ({ ...check, former: [] })) : checks;
  const hasMoved = confirm(turn, { fact, checks: target.entity.options.readBack === false ? [] : judged });
  const saved = savedValue(turn);
  if (needsReadBack) startReadBack(turn, target);
  if (reply.kind === 'job' && !hasMoved) refetchAround(engine, target);
  else followLists(turn, hasMoved);
  return saved;
}

/** Gives what ends an update that the server has accepted. */
export function takeUpdateReply(
  turn: Turn,
  sent: Sent,
  reply: SaveReply,
): Commit<Fields> | Promise<Commit<Fields>> {
  const { engine, connection, target } = turn;
  const { idField, options } = target.entity;
  if (connection.signal.aborted) throw cancelled();
  const isPresent = !isGone(engine.slice, target);
  const readsBack = options.readBack !== false && reply.origin.status !== 202;
  const isIdOpen = otherId(turn, sent.changes) !== undefined && reply.value[idField] === undefined;
  const id = otherId(turn, isIdOpen && options.readBack === false ? sent.changes : reply.value);
  // An id that has never been a loaded record's, such as `me`, still leads to it.
  if (id !== undefined && isPresent)
    changeId(engine, target, id, sent.record?.[idField] !== undefined || idField in sent.changes);

  const verdict = review(turn.target, reply, sent);
  if (readsBack && isPresent && (verdict.isDoubted || isIdOpen))
    return confirmAfterReading(turn, sent, verdict, reply);
  return () => succeeded(confirmAtOnce(turn, verdict, reply));
}
