// Updates a record.
import { failed, succeeded } from '../engine/result';
import { fail } from '../entities/failure';
import { updateRecord } from '../http/writes';
import { refetchAround } from '../loads/invalidate';
import { storeFact } from '../loads/pushes';
import { readBack } from '../loads/reloads';
import { type Check, shownAt } from '../paths/checks';
import {
  type Conflict,
  type Edit,
  changedFields,
  findConflicts,
  includesEdit,
  isSaved,
} from '../paths/edits';
import { type Fields, equal, isArray, isContainer, own } from '../paths/json';
import { overlaps, touches } from '../paths/path';
import { isGone } from '../store/descendants';
import {
  confirmedValue,
  editsOf,
  ignoredRefusal,
  isLoadedAlone,
  presumedOf,
  queueOf,
} from '../store/selectors';
import type { StoredRecord } from '../store/slice';
import { find } from '../store/table';
import { basisOf, loadBasis } from './basis';
import { checkPresent, confirm, followLists, startReadBack } from './confirm';
import type { Commit, Turn } from './queue';
import { learnFromRefusal } from './refused';
import { type Review, type Sent, isSecret, review } from './review';
import type { SaveReply } from '../http/writes';

const storedAt = ({ engine, target }: Turn): StoredRecord =>
  find(engine.slice.records, target.key) ?? { key: target.key };

/** Read when they are needed: an earlier write's reply has taken out what that one saved. */
const editsToSend = ({ engine, target, stamp }: Turn): readonly Edit[] =>
  queueOf(engine.slice, target.key).find((write) => write.stamp === stamp)?.edits ?? [];

/** Whether the save cannot even be put together from what is stored. */
function lacksParts(turn: Turn): boolean {
  const { lock, dialect } = turn.target.entity.options;
  const known = storedAt(turn);
  if (lock === 'etag' && !known.etag) return true;
  if (isLoadedAlone(known)) return false;
  const needed = editsToSend(turn).flatMap(({ path }) => (path.length > 1 ? path.slice(0, 1) : []));
  if (typeof lock === 'object') needed.push(lock.field);
  return dialect?.updateMethod === 'PUT' || needed.some((name) => own(known.value, name) === undefined);
}

function needsBasis(turn: Turn): boolean {
  const { lock, dialect } = turn.target.entity.options;
  const goesWhole = ({ path, value }: Edit): boolean =>
    dialect?.updateMethod === 'PUT' || path.length > 1 || isContainer(value);
  return editsToSend(turn).some((edit) => lock || goesWhole(edit));
}

/**
 * Throws for a conflict that the user has not `seen`. Under a lock that is any, as the version is up to date by now.
 * Without one it is in an array that the save's own load has shown to be another, as it was not in `before`.
 */
function checkConflicts(turn: Turn, before: Fields, seen: Record<string, Conflict>): void {
  const { lock } = turn.target.entity.options;
  const { value: record = {} } = storedAt(turn);
  const version = find(turn.engine.slice.drafts, turn.target.key)?.version;
  const hasSameVersion =
    typeof lock === 'object' && version !== undefined && equal(version, record[lock.field]);
  for (const edit of editsToSend(turn)) {
    const [[name = '', conflict] = []] = Object.entries(findConflicts(record, [edit]));
    if (!conflict || (Object.hasOwn(seen, name) && equal(seen[name]?.theirs, conflict.theirs))) continue;
    const isRevealed = !equal(shownAt(before, edit.path), conflict.theirs);
    // Where a row has lacked the field, nobody need have changed it.
    const wasUnknown = isRevealed && conflict.base === undefined;
    if (lock ? !(wasUnknown && hasSameVersion) : isRevealed && !wasUnknown && isArray(edit.value))
      throw fail('invalid', `Someone else has changed "${name}".`);
  }
}

/** What a write's edits change, and what the server may have there now. */
function prepare(turn: Turn): Required<Sent> {
  const { slice } = turn.engine;
  const { key } = turn.target;
  const { value: known = {} } = storedAt(turn);
  const presumed = presumedOf(slice, key);
  const unchecked = find(slice.drafts, key)?.checks ?? [];
  const edits = editsToSend(turn).filter((edit) => !isSaved(edit, known, presumed));
  const checks = edits.map(({ path, value, stamp }): Check => {
    const earlier = unchecked.filter(
      (check) => overlaps(check.path, path) && check.path.length <= path.length,
    );
    const inherited = earlier.flatMap((check) =>
      check.former.map((each) => shownAt(each, path.slice(check.path.length))),
    );
    const former = [shownAt(known, path), ...inherited].filter((each) => each !== undefined);
    return { path, stamp, former, ...(value !== undefined && { value }) };
  });
  const record = basisOf(turn);
  const paths = edits.map(({ path }) => path);
  const changes = changedFields(record, edits, paths);
  const carried = presumed.filter((path) => Object.hasOwn(changes, path[0] ?? '') && !touches(paths, path));
  return { record, changes, checks, carried };
}

const savedValue = ({ engine, target }: Turn): Fields => confirmedValue(engine.slice, target.key) ?? {};

/** The reply shows a former value, as some servers' always do. Only a read can tell whether the save has failed. */
async function confirmAfterReading(
  turn: Turn,
  { checks }: Sent,
  { fact }: Review,
  { origin }: SaveReply,
): Promise<Commit<Fields>> {
  const { engine, target, send } = turn;
  followLists(turn, storeFact(engine, target, fact));
  const refusal = await readBack(engine, target, send);
  if (refusal && !isGone(engine.slice, target)) {
    const problem = `did not show what was sent, and the record could not be read back: ${refusal.failure.message}`;
    throw fail('http', `${origin.method} ${origin.url} ${problem}`, origin);
  }
  return () => {
    confirm(turn, { checks: checks.filter(({ path }) => !isSecret(path.join())) });
    const returned = editsOf(engine.slice, target.key).filter((edit) => includesEdit(checks, edit));
    const ignored = ignoredRefusal(returned, origin);
    return ignored ? failed(ignored) : succeeded(savedValue(turn));
  };
}

function confirmAtOnce(
  turn: Turn,
  { fact, checks, needsReadBack }: Review,
  { kind, origin }: SaveReply,
): Fields {
  const { engine, target } = turn;
  if (isGone(engine.slice, target)) {
    confirm(turn);
    return fact.record.value;
  }
  // A job may not have run yet.
  const judged = origin.status === 202 ? checks.map((check) => ({ ...check, former: [] })) : checks;
  const hasMoved = confirm(turn, { fact, checks: target.entity.options.readBack === false ? [] : judged });
  const saved = savedValue(turn);
  if (needsReadBack) startReadBack(turn, target);
  if (kind === 'job' && !hasMoved) refetchAround(engine, target);
  else followLists(turn, hasMoved);
  return saved;
}

/** Sends what a write's edits change. `seen` are the conflicts that the user saved over knowingly. */
export async function sendUpdate(turn: Turn, seen: Record<string, Conflict>): Promise<Commit<Fields>> {
  const { engine, target, connection } = turn;
  const { lock, dialect, readBack: readsBack = true } = target.entity.options;
  const { value: before = {} } = storedAt(turn);
  checkPresent(turn);
  if (needsBasis(turn)) await loadBasis(turn, lacksParts(turn));

  const sent = prepare(turn);
  const { record, changes } = sent;
  const { value: known, etag } = storedAt(turn);
  if (!sent.checks.length) {
    return () => {
      confirm(turn);
      return succeeded(savedValue(turn));
    };
  }
  if (lock === 'etag' && !etag)
    throw fail('invalid', `lock: 'etag' needs the server to send and expose an ETag header.`);
  checkConflicts(turn, before, seen);

  const fields = {
    ...(dialect?.updateMethod === 'PUT' && record),
    ...changes,
    ...(typeof lock === 'object' && { [lock.field]: known?.[lock.field] }),
  };
  const reply = await learnFromRefusal(turn, updateRecord(target, fields, { known, etag }, connection), etag);
  const verdict = review(target, reply, sent);
  const isCurrent = !connection.signal.aborted && !isGone(engine.slice, target);
  if (verdict.isDoubted && readsBack && reply.origin.status !== 202 && isCurrent)
    return confirmAfterReading(turn, sent, verdict, reply);
  return () => succeeded(confirmAtOnce(turn, verdict, reply));
}
