// Works out what an update sends, and sends it.
import { nestedId } from '../../conventions/row-ids';
import { noteSkipped } from '../../engine/hooks';
import { withSentRelations } from '../../engine/relations';
import type { Commit, OutgoingRecord, Saving, Turn } from '../../engine/types/write';
import { sendFields } from '../../engine/uploads';
import { fail } from '../../entities/failure';
import { isChecked } from '../../entities/fields/outcomes';
import { withoutReadOnly } from '../../entities/fields/restricted';
import { lockOf } from '../../entities/locks';
import { sendsRecord } from '../../entities/registry';
import { succeeded } from '../../entities/result';
import { hasKeys, mapValues, pickBy } from '../../helpers/objects';
import { updateRecord } from '../../http/writes';
import { type Fields, equal, own } from '../../json/json';
import { overlapping, touches } from '../../json/overlapping';
import { getIn, mapLeaves } from '../../json/path';
import { type Check, shownAt } from '../../merging/checks';
import { changedFields, isSaved } from '../../merging/edits';
import { presumedOf } from '../../slice/selectors';
import { basisOf, pendingReadBack } from '../basis';
import { confirm } from '../confirm';
import { learnFromRefusal } from '../refused';
import type { Sent } from '../review';
import { checkPresent, editedFields, editsToSend, storedAt } from '../turn';
import { checkConflicts, loadIfNeeded, mayRepeatRows } from './ready';
import { takeUpdateReply } from './reply';

/**
 * Works out which fields a write changes, and for each edit the old values that would show that the server ignored it.
 */
function prepare(turn: Turn, saving: Saving): Required<Omit<Sent, 'secrets'>> {
  const { slice } = turn.engine;
  const { key, entity } = turn.target;
  const { value: known = {} } = storedAt(turn);
  const presumed = presumedOf(slice, key);
  const { checks: unchecked = [] } = saving.earlier(turn);
  const edits = editsToSend(turn).filter(
    (edit) => saving.sendsAll === true || !isSaved(edit, known, presumed),
  );
  const checks = edits.map(({ path, value, stamp, base, ignored }): Check => {
    const earlier = overlapping(unchecked, path).filter((check) => check.path.length <= path.length);
    const inherited = earlier.flatMap((check) =>
      check.former.map((each) => shownAt(each, path.slice(check.path.length))),
    );
    // If an earlier save of this path was ignored or is unconfirmed, the server may still have the value that the user
    // first saw.
    const seen = (ignored ?? touches(presumed, path)) ? base : undefined;
    // A server shows a nested record whole, so it is no loss if a key is back that the user's `{ id: 2 }` left out.
    if (value === undefined && path.length > 1 && nestedId(getIn(known, path.slice(0, -1))))
      return { path, stamp, former: [] };
    // An unchecked field has no former value to be compared with, also where it lies inside a row or an object.
    const former = [shownAt(known, path), ...inherited, seen]
      .map((each) => mapLeaves(each, (leaf, at) => (isChecked(entity, at) ? leaf : undefined), path))
      .filter((each) => each !== undefined);

    return { path, stamp, former, ...(value !== undefined && { value }) };
  });
  const record = basisOf(turn, editedFields(turn));
  const paths = edits.map(({ path }) => path);
  const changes = changedFields(record, edits, paths);
  const carried = presumed.filter((path) => Object.hasOwn(changes, path[0] ?? '') && !touches(paths, path));
  return { record, changes, checks, carried };
}

/**
 * The description of the save and its body, after the schema has run. The schema may have changed a field, removed it,
 * or turned it back into the server's value.
 */
function asSent(
  turn: Turn,
  typed: ReturnType<typeof prepare>,
  { fields, secrets, conceal }: OutgoingRecord,
): [Sent, Fields] {
  const { record, changes, checks } = typed;
  const presumed = presumedOf(turn.engine.slice, turn.target.key);
  const isSent = (name: string): boolean =>
    equal(own(fields, name), changes[name]) ||
    (Object.hasOwn(fields, name) && (!equal(fields[name], own(record, name)) || touches(presumed, [name])));
  const body = mapValues(pickBy(changes, isSent), (_, name) => own(fields, name));
  const shown = conceal(body);
  const open = checks.flatMap((check) => {
    const value = getIn(shown, check.path);
    if (!Object.hasOwn(body, check.path[0] ?? '')) return [];
    return check.value === undefined ? check : value === undefined ? [] : { ...check, value };
  });
  return [{ ...typed, changes: shown, checks: open, secrets }, body];
}

/** Sends what a write's edits change. */
export async function sendUpdate(turn: Turn, saving: Saving): Promise<Commit<Fields>> {
  const { entity } = turn.target;
  const { usesEtag, versionField } = lockOf(entity);
  const { value: before = {} } = storedAt(turn);
  checkPresent(turn);
  const readBack = pendingReadBack(turn, mayRepeatRows(turn));
  if (readBack) await readBack;
  const loading = loadIfNeeded(turn);
  if (loading) await loading;

  const typed = prepare(turn, saving);
  const { value: known, etag, spelling } = storedAt(turn);
  const sendNothing: Commit<Fields> = () => {
    noteSkipped(turn.engine, turn.target, 'unchanged');
    confirm(turn);
    return succeeded(known ?? {});
  };
  if (!typed.checks.length) return sendNothing;
  if (usesEtag && !etag)
    throw fail('invalid', `lock: 'etag' needs the server to send and expose an ETag header.`);
  checkConflicts(turn, before, saving);

  const outgoing = await saving.outgoing(turn, { ...typed.record, ...typed.changes });
  const [sent, changes] = asSent(turn, typed, outgoing);
  if (!hasKeys(changes)) return sendNothing;
  const whole = sendsRecord(entity) && withoutReadOnly(entity, typed.record);
  const fields = {
    ...withSentRelations(turn, { ...whole, ...changes }),
    ...(versionField && { [versionField]: known?.[versionField] }),
  };
  const request = sendFields(turn, fields, (...args) => updateRecord(...args, { known, etag, spelling }));
  const reply = await learnFromRefusal(turn, request, etag);
  return takeUpdateReply(turn, sent, { ...reply, value: outgoing.conceal(reply.value) }, saving);
}
