// Updates a record: what it has to know first, and what it sends.
import { nestedId } from '../conventions/row-ids';
import { type Outgoing, outgoingOf, withoutReadOnly } from '../drafts/outgoing';
import type { Verdict } from '../drafts/schema';
import { type Check, shownAt } from '../edits/checks';
import { type Conflict, type Edit, changedFields, findConflicts, isSaved } from '../edits/edits';
import { succeeded } from '../engine/result';
import { sendFields } from '../engine/uploads';
import { fail } from '../entities/failure';
import { sendsRecord } from '../entities/registry';
import { updateRecord } from '../http/writes';
import { type Fields, equal, isArray, isContainer, isObject, own } from '../paths/json';
import { getIn, overlaps, touches } from '../paths/path';
import { isLoadedAlone, presumedOf } from '../store/selectors';
import type { StoredRecord } from '../store/slice';
import { find } from '../store/table';
import { basisOf, loadBasis, pendingReadBack } from './basis';
import { checkPresent, confirm, editsToSend } from './confirm';
import type { Commit, Turn } from './queue';
import { learnFromRefusal } from './refused';
import type { Sent } from './review';
import { takeUpdateReply } from './updated';

const storedAt = ({ engine, target }: Turn): StoredRecord =>
  find(engine.slice.records, target.key) ?? { key: target.key };

const editedFields = (turn: Turn): string[] => editsToSend(turn).flatMap(({ path }) => path.slice(0, 1));

/** Whether the save cannot even be put together from what is stored. */
function lacksParts(turn: Turn): boolean {
  const { entity } = turn.target;
  const { lock } = entity.options;
  const known = storedAt(turn);
  if (lock === 'etag' && !known.etag) return true;
  if (isLoadedAlone(known)) return false;
  const needed = editsToSend(turn).flatMap(({ path }) => (path.length > 1 ? path.slice(0, 1) : []));
  if (typeof lock === 'object') needed.push(lock.field);
  return sendsRecord(entity) || needed.some((name) => own(known.value, name) === undefined);
}

function needsBasis(turn: Turn): boolean {
  const { entity } = turn.target;
  const goesWhole = ({ path, value }: Edit): boolean =>
    sendsRecord(entity) || path.length > 1 || isContainer(value);
  return editsToSend(turn).some((edit) => entity.options.lock || goesWhole(edit));
}

/** Whether a save has rows without ids, which an earlier one may have created. Only its read-back can tell. */
function mayRepeatRows(turn: Turn): boolean {
  const presumed = presumedOf(turn.engine.slice, turn.target.key);
  const lacksId = (value: unknown): boolean =>
    isContainer(value) &&
    Object.values(value).some(
      (item) => (isArray(value) && isObject(item) && !nestedId(item)) || lacksId(item),
    );
  return editsToSend(turn).some(({ path, value }) => touches(presumed, path) && lacksId(value));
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
function prepare(turn: Turn): Required<Omit<Sent, 'secrets'>> {
  const { slice } = turn.engine;
  const { key } = turn.target;
  const { value: known = {} } = storedAt(turn);
  const presumed = presumedOf(slice, key);
  const unchecked = find(slice.drafts, key)?.checks ?? [];
  const edits = editsToSend(turn).filter((edit) => !isSaved(edit, known, presumed));
  const checks = edits.map(({ path, value, stamp, base, ignored }): Check => {
    const earlier = unchecked.filter(
      (check) => overlaps(check.path, path) && check.path.length <= path.length,
    );
    const inherited = earlier.flatMap((check) =>
      check.former.map((each) => shownAt(each, path.slice(check.path.length))),
    );
    // Where the stored value is only presumed, the server may still have what the user saw.
    const seen = (ignored ?? touches(presumed, path)) ? base : undefined;
    const former = [shownAt(known, path), ...inherited, seen].filter((each) => each !== undefined);
    // Most servers keep no order among related records.
    const isReordered = (each: unknown): boolean =>
      isArray(each) && isArray(value) && equal([...each].sort(), [...value].sort());
    const isRelation = own(turn.target.entity.relations?.byKey, path.join()) !== undefined;
    return {
      path,
      stamp,
      former: isRelation ? former.filter((each) => !isReordered(each)) : former,
      ...(value !== undefined && { value }),
    };
  });
  const record = basisOf(turn, editedFields(turn));
  const paths = edits.map(({ path }) => path);
  const changes = changedFields(record, edits, paths);
  const carried = presumed.filter((path) => Object.hasOwn(changes, path[0] ?? '') && !touches(paths, path));
  return { record, changes, checks, carried };
}

/** A save as it goes out. The schema may have changed a field, made it what the server has, or taken it out. */
function asSent(
  turn: Turn,
  typed: ReturnType<typeof prepare>,
  { fields, secrets, conceal }: Outgoing,
): [Sent, Fields] {
  const { record, changes, checks } = typed;
  const presumed = presumedOf(turn.engine.slice, turn.target.key);
  const isSent = (name: string): boolean =>
    equal(own(fields, name), changes[name]) ||
    (Object.hasOwn(fields, name) && (!equal(fields[name], own(record, name)) || touches(presumed, [name])));
  const body = Object.fromEntries(
    Object.keys(changes)
      .filter(isSent)
      .map((name) => [name, own(fields, name)]),
  );
  const shown = conceal(body);
  const open = checks.flatMap((check) => {
    const value = getIn(shown, check.path);
    if (!Object.hasOwn(body, check.path[0] ?? '')) return [];
    return check.value === undefined ? check : value === undefined ? [] : { ...check, value };
  });
  return [{ ...typed, changes: shown, checks: open, secrets }, body];
}

/** Sends what a write's edits change. `seen` are the conflicts that the user saved over knowingly. */
export async function sendUpdate(
  turn: Turn,
  seen: Record<string, Conflict>,
  verdict: Verdict | undefined,
): Promise<Commit<Fields>> {
  const { entity } = turn.target;
  const { lock } = entity.options;
  const versionField = typeof lock === 'object' ? [lock.field] : [];
  const { value: before = {} } = storedAt(turn);
  checkPresent(turn);
  const readBack = pendingReadBack(turn, mayRepeatRows(turn));
  if (readBack) await readBack;
  if (needsBasis(turn)) await loadBasis(turn, [...editedFields(turn), ...versionField], lacksParts(turn));

  const typed = prepare(turn);
  const { value: known, etag, spelling } = storedAt(turn);
  const sendNothing: Commit<Fields> = () => {
    confirm(turn);
    return succeeded(known ?? {});
  };
  if (!typed.checks.length) return sendNothing;
  if (lock === 'etag' && !etag)
    throw fail('invalid', `lock: 'etag' needs the server to send and expose an ETag header.`);
  checkConflicts(turn, before, seen);

  const outgoing = await outgoingOf(turn, { ...typed.record, ...typed.changes }, verdict);
  const [sent, changes] = asSent(turn, typed, outgoing);
  if (!Object.keys(changes).length) return sendNothing;
  const fields = {
    ...(sendsRecord(entity) && withoutReadOnly(entity, typed.record)),
    ...changes,
    ...Object.fromEntries(versionField.map((name) => [name, known?.[name]])),
  };
  const request = sendFields(turn, fields, (...args) => updateRecord(...args, { known, etag, spelling }));
  const reply = await learnFromRefusal(turn, request, etag);
  return takeUpdateReply(turn, sent, { ...reply, value: outgoing.conceal(reply.value) });
}
