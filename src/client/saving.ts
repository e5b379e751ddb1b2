// Decides what `save`, `del` and `call` queue, and tells the entry's callbacks how it went.
import { type Refusal, fail, throwRefusal } from '../entities/failure';
import { type Id, TEMPORARY } from '../entities/keys';
import { type Target, homeLists, recordOf } from '../entities/target';
import { type Edit, includesEdit } from '../paths/edits';
import { isPromise } from '../paths/errors';
import type { Fields } from '../paths/json';
import { conflictsOf, editsOf, queueOf } from '../store/selectors';
import type { OptimisticRow, Write } from '../store/slice';
import { check } from './drafts';
import { dispatch } from './engine';
import type { Result } from './entry';
import type { FormPart } from './form-link';
import { idleRefusal } from './loads';
import { type Listener, type Perform, type Writer, enqueue, failed, guard, share } from './queue';
import * as writes from './writes';

const isOptimistic = ({ entry, target }: Writer): boolean =>
  !!(entry.optimistic ?? target.entity.options.optimistic);

function refuse<T>({ engine, target }: Writer, refusal: Refusal, listener: Listener<T>): Promise<Result<T>> {
  if (!target.idle) dispatch(engine, 'draftRefused', { key: target.key, refusal });
  listener(failed(refusal));
  return Promise.resolve(failed(refusal));
}

/** Why a target has no record to delete or to call. */
const noRecord = (target: Target): Refusal | undefined =>
  target.idle
    ? idleRefusal(target)
    : target.kind === 'create'
      ? fail('invalid', 'Create mode has no record yet.').refusal
      : undefined;

function optimisticRow(target: Target, edits: readonly Edit[]): OptimisticRow {
  // Random, so that it is not met again in a stored slice or a bookmarked URL.
  const id = TEMPORARY + Math.random().toString(36).slice(2);
  const value = { ...writes.newRecord(target, edits), [target.entity.idField]: id };
  return { key: recordOf(target, id).key, id, value, lists: homeLists(target), draftKey: target.key };
}

/** Saves a draft. `onSaved` is for the call that made the write, and `listener` for each call. */
export function save(
  writer: Writer,
  onSaved: (record: Fields) => void,
  listener: Listener<Fields>,
): Promise<Result<Fields>> {
  const { engine, target } = writer;
  const { key, entity } = target;
  if (target.idle) return refuse(writer, idleRefusal(target), listener);
  const forms = (): FormPart[] => [...(engine.forms.get(key) ?? [])];
  const finish: Listener<Fields> = (result) => {
    if (result.ok) guard(() => onSaved(result.value));
    else for (const part of forms()) part.onRefused?.();
    listener(result);
  };

  // What an input could not parse is not in the draft, so the schema cannot see it.
  const unparsed = forms().flatMap(({ name = '', problem }) =>
    problem ? [[name, { message: problem }] as const] : [],
  );
  const verdict = unparsed.length
    ? fail('invalid', '', {}, Object.fromEntries(unparsed)).refusal
    : check(engine, target);
  if (verdict && !isPromise(verdict)) return refuse(writer, verdict, finish);

  const isCreate = target.kind === 'create';
  const kind = isCreate ? 'create' : 'update';
  const queue = queueOf(engine.slice, key);
  const all = editsOf(engine.slice, key);
  const unsent = all.filter((edit) => !queue.some((write) => includesEdit(write.edits, edit)));
  const shared = !unsent.length && share(writer, kind, listener);
  if (shared) return shared;

  const optimistic = isOptimistic(writer) && !(isCreate && entity.options.singleton);
  // An optimistic write carries only its own edits, so that its failure takes back nothing else.
  const edits = optimistic && !isCreate ? unsent : all;
  const write: Write = {
    stamp: ++engine.stamp,
    kind,
    edits,
    optimistic,
    ...(optimistic && isCreate && { row: optimisticRow(target, edits) }),
  };
  const send = isCreate
    ? writes.create(writer, write)
    : writes.update(writer, write, conflictsOf(engine.slice, key));
  const perform: Perform<Fields> = async (...turn) => {
    const refusal = verdict && (await verdict);
    return refusal ? throwRefusal(refusal) : send(...turn);
  };
  return enqueue(writer, write, perform, finish);
}

/** Deletes a record. */
export function del(writer: Writer, listener: Listener<null>): Promise<Result<null>> {
  const { engine, target } = writer;
  const refusal = noRecord(target);
  if (refusal) return refuse(writer, refusal, listener);
  const stamp = ++engine.stamp;
  const finish: Listener<null> = (result) => {
    const { entry, target: deleted } = writer;
    if (result.ok) guard(() => entry.onDel?.({ id: deleted.id as Id, parentId: deleted.parent?.id }));
    listener(result);
  };
  return (
    share(writer, 'del', listener) ??
    enqueue(
      writer,
      { stamp, kind: 'del', edits: [], optimistic: isOptimistic(writer) },
      writes.del(writer, stamp),
      finish,
    )
  );
}

/** Calls a custom action, in its turn among the record's writes. */
export function call(
  writer: Writer,
  name: string,
  request: { method: string; body: unknown },
): Promise<Result<unknown>> {
  const ignore = (): void => undefined;
  const refusal = noRecord(writer.target);
  if (refusal) return refuse(writer, refusal, ignore);
  const stamp = ++writer.engine.stamp;
  return enqueue(
    writer,
    { stamp, kind: 'call', edits: [], optimistic: false },
    writes.call(writer, stamp, name, request),
    ignore,
  );
}
