// The state objects' methods: they sort out their arguments, and hand the work on.
import type { Id } from '../entities/keys';
import { recordOf } from '../entities/target';
import type { Fields } from '../paths/json';
import { parsePath } from '../paths/path';
import { shownData } from '../store/selectors';
import * as drafts from './drafts';
import type { EntityState, EventLike } from './entity-state';
import type { Result } from './entry';
import { transform } from './facets';
import { type Change, readChange } from './inputs';
import { load } from './loads';
import type { Observer } from './observer';
import { type Listener, failed, guard } from './queue';
import * as saving from './saving';

/** Keeps a button or a form from submitting the page. */
const prevent = (event: unknown): void => (event as Partial<EventLike> | undefined)?.preventDefault?.();

function listenerFor<T>(then: unknown, onError: unknown): Listener<T> {
  prevent(then);
  return (result) => {
    const callback = result.ok ? then : onError;
    if (typeof callback === 'function')
      guard(() =>
        (callback as (value: unknown) => unknown)(result.ok ? result.value : result.failure.message),
      );
  };
}

async function reload<V>(o: Observer, event: unknown, isMore: boolean): Promise<Result<V>> {
  prevent(event);
  const refusal = await load(o.engine, o.target, { more: isMore, held: !o.mounts, send: o.send });
  if (refusal) return failed(refusal);
  const { slice, key, target, entry } = o;
  let value: unknown;
  return {
    ok: true,
    // Most callers never ask, and a page must not cost as much as all the rows before it.
    get value(): V {
      return (value ??= transform(entry, shownData(slice, key, target.collection))) as V;
    },
  };
}

/** Loads again. */
export const refresh = <V>(o: Observer, event?: unknown): Promise<Result<V>> => reload(o, event, false);

/** Loads the next page. */
export const more = <V>(o: Observer, event?: unknown): Promise<Result<V>> => reload(o, event, true);

/** Merges fields into the draft. */
export const edit = (o: Observer, fields: unknown): void => drafts.merge(o.engine, o.target, fields);

/** Sets a path of the draft. */
export const set = (o: Observer, path: string, next: unknown): void =>
  drafts.edit(o.engine, o.target, [[parsePath(path), next]]);

/** Sets the path that an input names. */
export const handleChange = (o: Observer, change: Change): void => set(o, ...readChange(change));

/** Resets the draft, or a path of it. */
export function reset(o: Observer, path?: unknown): void {
  const keys = typeof path === 'string' ? parsePath(path) : [];
  prevent(path);
  drafts.reset(o.engine, o.target, keys);
  for (const part of o.engine.forms.get(o.key) ?? []) part.onReset?.(keys);
}

/** Saves the draft. */
export function save(o: Observer, then?: unknown, onError?: unknown): Promise<Result<Fields>> {
  const onSaved = (record: Fields): void => {
    const { target, entry } = o;
    if (target.kind !== 'create') return entry.onUpdate?.(record);
    entry.onCreate?.(
      o
        .sibling(recordOf(target, record[target.entity.idField] as Id, o.engine.session.realIds), {})
        .snapshot() as EntityState,
    );
  };
  return saving.save(o, onSaved, listenerFor(then, onError));
}

/** Deletes the record. */
export const del = (o: Observer, then?: unknown, onError?: unknown): Promise<Result<null>> =>
  saving.del(o, listenerFor(then, onError));

/** Calls a custom action. */
export const call = (
  o: Observer,
  name: string,
  { method = 'POST', body }: { method?: string; body?: unknown } = {},
): Promise<Result<unknown>> => saving.call(o, name, { method: method.toUpperCase(), body });
