// Updates a record.
import { fail, throwRefusal } from '../entities/failure';
import { updateRecord } from '../http/api';
import { load } from '../loads/loads';
import { type Conflict, type Edit, changedFields, findConflicts } from '../paths/edits';
import { type Fields, equal, own } from '../paths/json';
import { queueOf } from '../store/selectors';
import { find } from '../store/table';
import { checkPresent, confirm } from './confirm';
import { reloadOnConflict } from './lock';
import type { Commit, Turn } from './queue';

/** Read when they are needed: an earlier write's reply has taken out what that one saved. */
const editsToSend = ({ engine, target, stamp }: Turn): readonly Edit[] =>
  queueOf(engine.slice, target.key).find((write) => write.stamp === stamp)?.edits ?? [];

/** A list's row may lack the version, or the rest of an object that is about to be replaced whole. */
function needsLoad(turn: Turn): boolean {
  const { lock, dialect } = turn.target.entity.options;
  const known = find(turn.engine.slice.records, turn.target.key);
  if (lock === 'etag' && !known?.etag) return true;
  if (known?.loadedAt !== undefined) return false;
  const needed = editsToSend(turn).flatMap(({ path }) => (path.length > 1 ? path.slice(0, 1) : []));
  if (typeof lock === 'object') needed.push(lock.field);
  return dialect?.updateMethod === 'PUT' || needed.some((name) => own(known?.value, name) === undefined);
}

/** Sends what a write's edits change. `seen` are the conflicts that the user saved over knowingly. */
export async function sendUpdate(turn: Turn, seen: Record<string, Conflict>): Promise<Commit<Fields>> {
  const { engine, target, connection } = turn;
  const { key, entity } = target;
  const { lock, dialect } = entity.options;
  checkPresent(turn);
  if (needsLoad(turn)) {
    const refusal = await load(engine, target, { isAwaited: true, send: connection.send });
    if (refusal) throwRefusal(refusal);
  }

  const { value: record = {}, etag } = find(engine.slice.records, key) ?? {};
  const edits = editsToSend(turn);
  const changes = changedFields(record, edits);
  if (!Object.keys(changes).length) return () => confirm(turn);
  if (lock === 'etag' && !etag)
    throw fail('invalid', `lock: 'etag' needs the server to send and expose an ETag header.`);
  // The lock is up to date by now, so the server would let this save overwrite what the user has not seen.
  for (const [name, { theirs }] of Object.entries(lock ? findConflicts(record, edits) : {})) {
    if (!Object.hasOwn(seen, name) || !equal(seen[name]?.theirs, theirs))
      throw fail('invalid', `Someone else has changed "${name}".`);
  }

  const fields = {
    ...(dialect?.updateMethod === 'PUT' && record),
    ...changes,
    ...(typeof lock === 'object' && { [lock.field]: record[lock.field] }),
  };
  const reply = await reloadOnConflict(turn, updateRecord(target, fields, etag, connection));
  // A reply may leave out a cleared field. One that the record never had, such as a password, is not kept.
  const sent = Object.fromEntries(Object.entries(changes).filter(([name]) => Object.hasOwn(record, name)));
  const lacksId = target.id !== undefined && !Object.hasOwn(record, entity.idField);
  const value = { ...(lacksId && { [entity.idField]: target.id }), ...sent, ...reply.value };
  return () => confirm(turn, { ...reply, value });
}
