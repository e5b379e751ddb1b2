// The four writes: what each sends when its turn comes, and what it stores.
import { fail, refusalOf, throwRefusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import { type Target, homeLists, recordOf } from '../entities/target';
import { parentFields } from '../entities/url';
import { type Answer, callAction, createRecord, deleteRecord, updateRecord } from '../http/api';
import type { Connection } from '../http/retry';
import { type Conflict, applyEdits, changedFields, findConflicts } from '../paths/edits';
import { type Fields, equal, own } from '../paths/json';
import type { Joining } from '../store/actions';
import { isGone } from '../store/descendants';
import { confirmedValue, queueOf } from '../store/selectors';
import type { Write } from '../store/slice';
import { find } from '../store/table';
import { type Engine, dispatch } from './engine';
import { refetchLists } from './invalidate';
import { goneRefusal, load } from './loads';
import { arrivalFrom, publish } from './news';
import { evict } from './pushes';
import type { Perform, Writer } from './queue';

/** Stores a confirmed write, unless its record was deleted meanwhile, and gives the record. */
function confirm(
  { engine, entry }: Writer,
  target: Target,
  stamp: number,
  answer?: Answer,
  joining?: Joining,
): Fields {
  const { key, collection, entity } = target;
  const record = answer && !isGone(engine.slice, target) ? arrivalFrom(target, answer) : undefined;
  const former = confirmedValue(engine.slice, key);
  if (record) publish(engine, collection, { records: [record], joining });
  dispatch(engine, 'writeConfirmed', { key, stamp, ...(record && { record }), ...(joining && { joining }) });

  const saved = confirmedValue(engine.slice, record?.key ?? key) ?? answer?.value ?? {};
  const { parentField } = entity.options;
  const moved = !!former && !!parentField && String(former[parentField]) !== String(saved[parentField]);
  if (record && (moved || entry.refetchOnWrite !== false)) refetchLists(engine, target, moved);
  return saved;
}

function checkPresent(engine: Engine, target: Target): void {
  if (isGone(engine.slice, target)) throwRefusal(goneRefusal(target));
}

/** Under a lock, a 409 or 412 reloads the record, so that `conflicts` is filled when the failure shows. */
async function locked<T>(
  { engine }: Writer,
  target: Target,
  { send, signal }: Connection,
  request: Promise<T>,
): Promise<T> {
  try {
    return await request;
  } catch (error) {
    const { status } = refusalOf(error).failure;
    if (target.entity.options.lock && (status === 409 || status === 412) && !signal.aborted) {
      await load(engine, target, { again: true, held: true, send });
    }
    throw error;
  }
}

/** Creates a record from a write's edits. */
export const create =
  (writer: Writer, { edits, stamp, row }: Write): Perform<Fields> =>
  async (target, connection) => {
    const { engine } = writer;
    const { idField, options } = target.entity;
    const { records } = engine.slice;
    checkPresent(engine, target);
    const answer = await createRecord(target, newRecord(target, edits), connection);
    return () => {
      const id = answer.value[idField] as Id;
      const created = recordOf(target, id, engine.session.realIds);
      // Whatever was heard of the record while this reply was on its way came after its creation.
      const known = find(engine.slice.records, created.key);
      const newer = known === find(records, created.key) ? undefined : known;
      const value = { ...answer.value, ...newer?.value };
      if (row) engine.session.realIds.set(row.id, id);
      const saved = confirm(
        writer,
        target,
        stamp,
        { ...answer, value },
        options.singleton ? undefined : { id, lists: homeLists(target) },
      );
      if (newer?.deleted) evict(engine, created);
      return saved;
    };
  };

/** What a create sends. */
export const newRecord = (target: Target, edits: Write['edits']): Fields =>
  applyEdits({ ...target.entity.defaults, ...parentFields(target) }, edits);

/** Sends what a write's edits change. `seen` are the conflicts that the user saved over knowingly. */
export const update =
  (writer: Writer, { stamp }: Write, seen: Record<string, Conflict>): Perform<Fields> =>
  async (target, connection) => {
    const { engine } = writer;
    const { key, entity } = target;
    const { lock, dialect } = entity.options;
    const isPut = dialect?.updateMethod === 'PUT';
    const lockField = typeof lock === 'object' ? [lock.field] : [];
    // Read when they are needed: an earlier write's reply has taken out what that one saved.
    const edits = (): Write['edits'] =>
      queueOf(engine.slice, key).find((write) => write.stamp === stamp)?.edits ?? [];
    checkPresent(engine, target);

    // A list's row may lack the version, or the rest of an object that is about to be replaced whole.
    const known = find(engine.slice.records, key);
    const needed = [
      ...lockField,
      ...edits().flatMap(({ path }) => (path.length > 1 ? path.slice(0, 1) : [])),
    ];
    const isShort =
      known?.loadedAt === undefined &&
      (isPut || needed.some((name) => own(known?.value, name) === undefined));
    if (isShort || (lock === 'etag' && !known?.etag)) {
      const refusal = await load(engine, target, { held: true, send: connection.send });
      if (refusal) throwRefusal(refusal);
    }

    const { value: record = {}, etag } = find(engine.slice.records, key) ?? {};
    const changes = changedFields(record, edits());
    if (!Object.keys(changes).length) return () => confirm(writer, target, stamp);
    if (lock === 'etag' && !etag)
      throw fail('invalid', `lock: 'etag' needs the server to send and expose an ETag header.`);
    // The lock is up to date by now, so the server would let this save overwrite what the user has not seen.
    for (const [name, { theirs }] of Object.entries(lock ? findConflicts(record, edits()) : {})) {
      if (!Object.hasOwn(seen, name) || !equal(seen[name]?.theirs, theirs))
        throw fail('invalid', `Someone else has changed "${name}".`);
    }

    const versions = Object.fromEntries(lockField.map((name) => [name, record[name]]));
    const fields = { ...(isPut && record), ...changes, ...versions };
    const reply = await locked(writer, target, connection, updateRecord(target, fields, etag, connection));
    // A reply may leave out a cleared field. One that the record never had, such as a password, is not kept.
    const sent = Object.fromEntries(Object.entries(changes).filter(([name]) => Object.hasOwn(record, name)));
    const id = !Object.hasOwn(record, entity.idField) &&
      target.id !== undefined && { [entity.idField]: target.id };
    return () => confirm(writer, target, stamp, { ...reply, value: { ...id, ...sent, ...reply.value } });
  };

/** Deletes a record. One that is gone already counts as deleted. */
export const del =
  (writer: Writer, stamp: number): Perform<null> =>
  async (target, connection) => {
    const { engine } = writer;
    if (!isGone(engine.slice, target)) {
      const etag = find(engine.slice.records, target.key)?.etag || undefined;
      await locked(writer, target, connection, deleteRecord(target, etag, connection));
    }
    return () => {
      evict(engine, target, stamp);
      return null;
    };
  };

/** Calls a custom action. */
export const call =
  (
    writer: Writer,
    stamp: number,
    name: string,
    request: { method: string; body: unknown },
  ): Perform<unknown> =>
  async (target, connection) => {
    checkPresent(writer.engine, target);
    const [content, answer] = await callAction(target, name, request, connection);
    return () => {
      const record = confirm(writer, target, stamp, answer);
      return answer ? record : (content ?? null);
    };
  };
