// Decides what a save queues, and tells the entry and its forms how it went.
import { type FormPart, nextStamp } from '../engine/engine';
import { withRelated } from '../engine/relations';
import { type Result, failed, idleRefusal, succeeded } from '../engine/result';
import { type Refusal, fail, throwRefusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { includesEdit } from '../paths/edits';
import { isPromise } from '../paths/errors';
import type { Fields } from '../paths/json';
import { conflictsOf, editsOf, ignoredRefusal, queueOf } from '../store/selectors';
import type { Write } from '../store/slice';
import { optimisticRow, sendCreate } from './create';
import {
  type Commit,
  type Listener,
  type Turn,
  type Writer,
  enqueue,
  isOptimistic,
  joinPending,
  refuseWrite,
  runCallback,
} from './queue';
import { sendUpdate } from './update';
import { checkDraft } from './validation';

/** What an input could not parse is not in the draft, so the schema cannot see it. */
function unparsedRefusal(parts: readonly FormPart[]): Refusal | undefined {
  const errors = parts.flatMap(({ name = '', problem }) =>
    problem ? [[name, { message: problem }] as const] : [],
  );
  return errors.length ? fail('invalid', '', {}, Object.fromEntries(errors)).refusal : undefined;
}

/** How a save was asked for. */
export interface SaveOptions {
  /** Only the user's own save sends again what the server has ignored. */
  isByUser: boolean;
  /** For the call that made the write. */
  onSaved: (record: Fields, saved: Target) => void;
  /** For each call. */
  listener: Listener<Fields>;
}

/** Queues a save. */
export function queueSave(
  writer: Writer,
  { isByUser, onSaved, listener }: SaveOptions,
): Promise<Result<Fields>> {
  const { engine, target } = writer;
  const { key, entity } = target;
  if (target.idle) return refuseWrite(writer, idleRefusal(target), listener);
  const formParts = (): FormPart[] => [...(engine.forms.get(key) ?? [])];
  let saved = target;
  const finish: Listener<Fields> = (result) => {
    if (result.ok) runCallback(() => onSaved(result.value, saved));
    else for (const part of formParts()) part.onRefused?.();
    listener(result);
  };

  const verdict = unparsedRefusal(formParts()) ?? checkDraft(engine, target);
  if (verdict && !isPromise(verdict)) return refuseWrite(writer, verdict, finish);

  const isCreate = target.kind === 'create';
  const kind = isCreate ? 'create' : 'update';
  const queue = queueOf(engine.slice, key);
  const all = editsOf(engine.slice, key).filter((edit) => isByUser || !edit.ignored);
  const unsent = all.filter((edit) => !queue.some((write) => includesEdit(write.edits, edit)));
  const pending = unsent.length ? undefined : joinPending(writer, kind, listener);
  if (pending) return pending;
  const ignored = all.length ? undefined : ignoredRefusal(editsOf(engine.slice, key));
  // Nothing changes, so that an effect which saves on each change comes to rest.
  if (ignored) {
    listener(failed(ignored));
    return Promise.resolve(failed(ignored));
  }

  const optimistic = isOptimistic(writer) && !(isCreate && entity.options.singleton);
  // An optimistic write carries only its own edits, so that its failure takes back nothing else.
  const edits = optimistic && !isCreate ? unsent : all;
  const write: Write = {
    stamp: nextStamp(engine),
    kind,
    edits,
    optimistic,
    ...(optimistic && isCreate && { row: optimisticRow(target, edits) }),
  };
  const seen = conflictsOf(engine.slice, key);
  const perform = async (turn: Turn): Promise<Commit<Fields>> => {
    const refusal = verdict && (await verdict);
    if (refusal) throwRefusal(refusal);
    const onCreated = (created: Target): void => {
      saved = created;
    };
    const commit = await (isCreate ? sendCreate(turn, write, onCreated) : sendUpdate(turn, seen));
    return () => {
      const result = commit();
      return result.ok
        ? succeeded(withRelated({ engine, slice: engine.slice, target: saved }, result.value))
        : result;
    };
  };
  return enqueue(writer, write, perform, finish);
}
