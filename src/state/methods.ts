// The state objects' methods: they sort out their arguments, and hand the work on.
import { dispatch } from '../engine/engine';
import { relationsOf, withRelated } from '../engine/relations';
import { type Result, failed } from '../engine/result';
import { storedPath } from '../entities/relation';
import type { Target } from '../entities/target';
import type { ActionName, CallOptions } from '../http/actions';
import { load } from '../loads/loads';
import { reload } from '../loads/reloads';
import type { Fields } from '../paths/json';
import { parsePath } from '../paths/path';
import { shownData } from '../store/selectors';
import { type Optimism, queueCall } from '../writes/call';
import { queueDelete } from '../writes/delete';
import { editFields, editPaths, resetPath } from '../writes/drafts';
import { queueListCall } from '../writes/list-call';
import { type Listener, isOptimistic, runCallback } from '../writes/queue';
import { queueSave } from '../writes/save';
import { type Change, type EventLike, isUserAction, readChange } from './events';
import type { Observed } from './observed';
import { transform } from './value-cache';

/** Keeps a button or a form from submitting the page. */
const preventDefault = (event: unknown): void =>
  (event as Partial<EventLike> | undefined)?.preventDefault?.();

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
export const edit = (o: Observed, fields: unknown): void => editFields(o.engine, o.target, fields);

/** Sets a path of the draft. */
export const set = (o: Observed, path: string, next: unknown): void =>
  editPaths(o.engine, o.target, [[parsePath(path), next]]);

/** Sets the path that an input names. */
export const handleChange = (o: Observed, change: Change): void => set(o, ...readChange(change));

/** Resets the draft, or a path of it. */
export function reset(o: Observed, path?: unknown): void {
  const keys = typeof path === 'string' ? parsePath(path) : [];
  preventDefault(path);
  resetPath(o.engine, o.target, parsePath(storedPath(o.target.entity, keys.join('.'))));
  for (const part of o.engine.forms.get(o.key) ?? []) part.onReset?.(keys);
}

/** Saves the draft. */
export function save(o: Observed, then?: unknown, onError?: unknown): Promise<Result<Fields>> {
  preventDefault(then);
  const onSaved = (record: Fields, saved: Target): void => {
    if (o.target.kind === 'create') o.entry.onCreate?.(o.stateOf(saved) as never);
    else o.entry.onUpdate?.(record);
  };
  return queueSave(o, { isByUser: isUserAction(then), onSaved, listener: listenerFor(then, onError) });
}

/** The failure of a delete or a call is about no draft, so it goes with the entry that made it. */
function dropAtUnmount(o: Observed, result: Result<unknown>): void {
  if (!result.ok)
    o.atUnmount(() => dispatch(o.engine, 'failureDropped', { key: o.key, failure: result.failure }));
}

/** Deletes the record. */
export function del(o: Observed, then?: unknown, onError?: unknown): Promise<Result<null>> {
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
