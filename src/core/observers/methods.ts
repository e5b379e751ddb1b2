// The state objects' methods: they sort out their arguments, and hand the work on.
import { editFields, editPaths, resetPath, stageChanges, toStored } from '../drafts/editing';
import { editInput } from '../drafts/inputs';
import { validateDraft } from '../drafts/validation';
import { dispatch } from '../engine/engine';
import { partsByKey } from '../engine/forms';
import { relationsOf, withRelated } from '../engine/relations';
import { uploadsOf } from '../engine/uploads';
import { type Failure, fail } from '../entities/failure';
import { storedPath } from '../entities/relation';
import { type Result, failed } from '../entities/result';
import { runCallback } from '../helpers/callbacks';
import type { ActionName, CallOptions } from '../http/actions';
import { type Fields, isArray } from '../json/json';
import { type Path, getIn, parsePath } from '../json/path';
import { load } from '../loads/loads';
import { reload } from '../loads/reloads';
import { shownAt } from '../merging/checks';
import { type InputLike, readInput } from '../merging/input-values';
import { isResetByReact } from '../page/events';
import { dropSecretsWith } from '../secrets/dropping';
import { shownData } from '../slice/rows';
import { baseOf } from '../slice/selectors';
import { type Optimism, queueCall } from '../writes/call';
import { queueDelete } from '../writes/delete';
import { queueListCall } from '../writes/list-call';
import { type Listener, isOptimistic } from '../writes/queue';
import { type Change, isOfOtherForm, isUserAction, preventDefault, resetGuard } from './events';
import { isCompleting } from './properties/data';
import { draftReason, editedValue } from './properties/draft';
import { saveDraft } from './saving';
import { transform } from './value-cache';
import type { EntryView } from './view';

function listenerFor<T>(view: EntryView, then: unknown, onError: unknown): Listener<T> {
  const messageFor = (failure: Failure): string =>
    (view.target.entity.options.messages && draftReason(view)) ?? failure.message;
  return (result) => {
    const [callback, argument] = result.ok ? [then, result.value] : [onError, messageFor(result.failure)];
    if (typeof callback === 'function')
      runCallback(() => (callback as (value: unknown) => unknown)(argument));
  };
}

async function loadNow<V>(view: EntryView, event: unknown, reason: 'refresh' | 'more'): Promise<Result<V>> {
  preventDefault(event);
  const refusal = await (reason === 'more' ? load : reload)(
    view.engine,
    view.target,
    { reason },
    {
      isAwaited: !view.observer.subscription.isMounted,
      send: view.send,
    },
  );
  if (refusal) return failed(refusal);
  if (view.entry.include) await relationsOf(view.target)?.include(view.engine, view, true);
  const { engine, slice, key, target, entry } = view;
  let value: unknown;
  return {
    ok: true,
    // Lazy, since most callers never read it, and loading one page should not cost a pass over all earlier rows.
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
export const refresh = <V>(view: EntryView, event?: unknown): Promise<Result<V>> =>
  loadNow(view, event, 'refresh');

/** Loads the next page. */
export const more = <V>(view: EntryView, event?: unknown): Promise<Result<V>> => loadNow(view, event, 'more');

function afterEdit(view: EntryView): void {
  const { subscription } = view.observer;
  if (subscription.isMounted) dropSecretsWith(subscription, view);
}

/** Merges fields into the draft. */
export function edit(view: EntryView, fields: unknown): void {
  editFields(view, fields);
  afterEdit(view);
}

/** Sets a path of the draft. */
export function set(view: EntryView, path: string, next: unknown): void {
  editPaths(view, [[parsePath(path), next]]);
  afterEdit(view);
}

/** Sets the path that an input names. */
export function handleChange(view: EntryView, change: Change): void {
  const input: InputLike = 'property' in change ? { name: change.property } : change.target;
  const path = parsePath(input.name);
  // The input is empty only because its value has not arrived, and typing would replace that value unseen.
  if (isCompleting(view) && shownAt(editedValue(view), path) === undefined) return;
  if ('property' in change) return set(view, change.property, change.value);
  const value = readInput(
    input,
    getIn(editedValue(view), path),
    getIn(withRelated(view, baseOf(view.slice, view.target)), path),
  );
  const options = { isSecret: input.type === 'password' };
  // Keep the `''` of a cleared text in a new record. With no bound field mounted, the schema could not tell a cleared
  // text from one that was never typed.
  if (view.target.kind === 'create' && value === '')
    stageChanges(view, toStored(view, [path, value]), options);
  else editInput(view, path, value, options);
  afterEdit(view);
}

const storedPathOf = (view: EntryView, name: string): Path =>
  parsePath(storedPath(view.target.entity, parsePath(name).join('.')));

/** Resets the draft, or a path of it. */
export function reset(view: EntryView, path?: unknown): void {
  if (isOfOtherForm(path)) return;
  preventDefault(path);
  if (isResetByReact()) return;
  const name = typeof path === 'string' ? path : '';
  resetPath(view, storedPathOf(view, name));
  for (const part of partsByKey(view.engine).get(view.key) ?? []) part.onReset?.(parsePath(name));
}

/** Shows the errors of the given paths, or of the whole draft. */
export function validate(view: EntryView, paths?: unknown): Promise<boolean> {
  const names = typeof paths === 'string' || isArray(paths) ? ([paths].flat() as string[]) : undefined;
  preventDefault(paths);
  return view.target.idle
    ? Promise.resolve(false)
    : validateDraft(
        view,
        names?.map((name) => storedPathOf(view, name)),
      );
}

const otherFormResult = (): Promise<Result<never>> =>
  Promise.resolve(failed(fail('invalid', 'Another form was submitted.').refusal));

/** Saves the draft. */
export function save(view: EntryView, then?: unknown, onError?: unknown): Promise<Result<Fields>> {
  if (isOfOtherForm(then)) return otherFormResult();
  preventDefault(then);
  const guard = resetGuard(then);
  const saving = saveDraft(view, isUserAction(then), listenerFor(view, then, onError));
  if (guard) void saving.then(guard);
  return saving;
}

/** Stops the saves that have files. */
export function cancelUpload(view: EntryView, event?: unknown): void {
  preventDefault(event);
  uploadsOf(view.target)?.cancel(view.engine, view.target);
}

/**
 * Clears the failure of a delete or a call when its entry unmounts. Unlike a save's failure, it is not about the draft.
 */
function dropAtUnmount(view: EntryView, result: Result<unknown>): void {
  if (!result.ok)
    view.observer.subscription.atUnmount('failure', () =>
      dispatch(view.engine, 'failureDropped', { key: view.key, failure: result.failure }),
    );
}

/** Deletes the record. */
export function del(view: EntryView, then?: unknown, onError?: unknown): Promise<Result<null>> {
  if (isOfOtherForm(then)) return otherFormResult();
  preventDefault(then);
  return queueDelete(view, (result) => {
    // An optimistic delete unmounts its own row. After a failure the row is back, and needs the failure to show why.
    if (view.observer.subscription.isMounted || !isOptimistic(view)) dropAtUnmount(view, result);
    listenerFor(view, then, onError)(result);
  });
}

/** Calls a custom action of a record or a list. */
export function call(
  view: EntryView,
  name: ActionName,
  options: CallOptions & { optimistic?: Optimism } = {},
): Promise<Result<unknown>> {
  const request = { ...options, name, method: (options.method ?? 'POST').toUpperCase() };
  const queue = view.target.kind === 'list' ? queueListCall : queueCall;
  return queue(view, request, (result) => dropAtUnmount(view, result));
}
