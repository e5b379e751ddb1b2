// The state objects' methods: they sort out their arguments, and hand the work on.
import { editFields, editPaths, resetPath, stageChanges, toStored } from '../drafts/editing';
import { editInput } from '../drafts/inputs';
import { validateDraft } from '../drafts/validation';
import { type InputLike, readInput } from '../edits/inputs';
import { dispatch } from '../engine/engine';
import { relationsOf, withRelated } from '../engine/relations';
import { type Result, failed } from '../engine/result';
import { uploadsOf } from '../engine/uploads';
import { fail } from '../entities/failure';
import { storedPath } from '../entities/relation';
import type { ActionName, CallOptions } from '../http/actions';
import { load } from '../loads/loads';
import { reload } from '../loads/reloads';
import { type Fields, isArray } from '../paths/json';
import { type Path, getIn, parsePath } from '../paths/path';
import { baseOf, shownData } from '../store/selectors';
import { type Optimism, queueCall } from '../writes/call';
import { queueDelete } from '../writes/delete';
import { queueListCall } from '../writes/list-call';
import { type Listener, isOptimistic, runCallback } from '../writes/queue';
import { type Change, isOfOtherForm, isUserAction, preventDefault, resetGuard } from './events';
import type { Observed } from './observed';
import { editedValue } from './properties/draft';
import { dropSecretsWith, saveDraft } from './saving';
import { transform } from './value-cache';

function listenerFor<T>(then: unknown, onError: unknown): Listener<T> {
  return (result) => {
    const [callback, argument] = result.ok ? [then, result.value] : [onError, result.failure.message];
    if (typeof callback === 'function')
      runCallback(() => (callback as (value: unknown) => unknown)(argument));
  };
}

async function loadNow<V>(o: Observed, event: unknown, isMore: boolean): Promise<Result<V>> {
  preventDefault(event);
  const refusal = await (isMore ? load : reload)(o.engine, o.target, {
    more: isMore,
    isAwaited: !o.isMounted,
    send: o.send,
  });
  if (refusal) return failed(refusal);
  if (o.entry.include) await relationsOf(o.target)?.include(o, true);
  const { engine, slice, key, target, entry } = o;
  let value: unknown;
  return {
    ok: true,
    // Most callers never ask, and a page must not cost as much as all the rows before it.
    get value(): V {
      value ??= transform(
        entry,
        withRelated({ engine, slice, target }, shownData(slice, key, target.collection)),
      );
      return value as V;
    },
  };
}

/** Loads again. */
export const refresh = <V>(o: Observed, event?: unknown): Promise<Result<V>> => loadNow(o, event, false);

/** Loads the next page. */
export const more = <V>(o: Observed, event?: unknown): Promise<Result<V>> => loadNow(o, event, true);

/** Merges fields into the draft. */
export function edit(o: Observed, fields: unknown): void {
  editFields(o, fields);
  if (o.isMounted) dropSecretsWith(o);
}

/** Sets a path of the draft. */
export function set(o: Observed, path: string, next: unknown): void {
  editPaths(o, [[parsePath(path), next]]);
  if (o.isMounted) dropSecretsWith(o);
}

/** Sets the path that an input names. */
export function handleChange(o: Observed, change: Change): void {
  if ('property' in change) return set(o, change.property, change.value);
  const input: InputLike = change.target;
  const path = parsePath(input.name);
  const value = readInput(
    input,
    getIn(editedValue(o), path),
    getIn(withRelated(o, baseOf(o.slice, o.target)), path),
  );
  const options = { isSecret: input.type === 'password' };
  // With no field mounted, the schema would not know a new record's missing text for a cleared one.
  if (o.target.kind === 'create' && value === '') stageChanges(o, [toStored(o, [path, value])], options);
  else editInput(o, path, value, options);
  if (o.isMounted) dropSecretsWith(o);
}

const storedPathOf = (o: Observed, name: string): Path =>
  parsePath(storedPath(o.target.entity, parsePath(name).join('.')));

/** Resets the draft, or a path of it. */
export function reset(o: Observed, path?: unknown): void {
  if (isOfOtherForm(path)) return;
  const name = typeof path === 'string' ? path : '';
  preventDefault(path);
  resetPath(o, storedPathOf(o, name));
  for (const part of o.engine.forms.get(o.key) ?? []) part.onReset?.(parsePath(name));
}

/** Shows the errors of some paths, or of all. */
export function validate(o: Observed, paths?: unknown): Promise<boolean> {
  const names = typeof paths === 'string' || isArray(paths) ? ([paths].flat() as string[]) : undefined;
  preventDefault(paths);
  return o.target.idle
    ? Promise.resolve(false)
    : validateDraft(
        o,
        names?.map((name) => storedPathOf(o, name)),
      );
}

const otherFormResult = (): Promise<Result<never>> =>
  Promise.resolve(failed(fail('invalid', 'Another form was submitted.').refusal));

/** Saves the draft. */
export function save(o: Observed, then?: unknown, onError?: unknown): Promise<Result<Fields>> {
  if (isOfOtherForm(then)) return otherFormResult();
  preventDefault(then);
  const guard = resetGuard(then);
  const saving = saveDraft(o, isUserAction(then) ? 'user' : 'app', listenerFor(then, onError));
  if (guard) void saving.then(guard);
  return saving;
}

/** Stops the saves that have files. */
export function cancelUpload(o: Observed, event?: unknown): void {
  preventDefault(event);
  uploadsOf(o.target)?.cancel(o);
}

/** The failure of a delete or a call is about no draft, so it goes with the entry that made it. */
function dropAtUnmount(o: Observed, result: Result<unknown>): void {
  if (!result.ok)
    o.atUnmount('failure', () =>
      dispatch(o.engine, 'failureDropped', { key: o.key, failure: result.failure }),
    );
}

/** Deletes the record. */
export function del(o: Observed, then?: unknown, onError?: unknown): Promise<Result<null>> {
  if (isOfOtherForm(then)) return otherFormResult();
  preventDefault(then);
  return queueDelete(o, (result) => {
    // An optimistic delete has unmounted its own row, which is back now and has to tell why.
    if (o.isMounted || !isOptimistic(o)) dropAtUnmount(o, result);
    listenerFor(then, onError)(result);
  });
}

/** Calls a custom action of a record or a list. */
export function call(
  o: Observed,
  name: ActionName,
  options: CallOptions & { optimistic?: Optimism } = {},
): Promise<Result<unknown>> {
  const request = { ...options, name, method: (options.method ?? 'POST').toUpperCase() };
  const queue = o.target.kind === 'list' ? queueListCall : queueCall;
  return queue(o, request, (result) => dropAtUnmount(o, result));
}
