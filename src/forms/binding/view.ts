// One common shape for a record, a list and a plain state, and what each field or level of a form sees of it.
import type { FormView } from '../../core/host';
import type { FieldError } from '../../core/json/errors';
import { equal, own } from '../../core/json/json';
import { overlapping, touches } from '../../core/json/overlapping';
import { type Path, getIn, parsePath, setIn, startsWith } from '../../core/json/path';
import { shownAt } from '../../core/merging/checks';
import type { Conflict } from '../../core/merging/edits';
import { type PlainState, fresh, withChanges } from '../plain/state';

/** A plain state, with `valueAt` and `base` in place of `data`. */
export interface View extends Omit<PlainState, 'data'> {
  /** The value at a path, with any unsaved change. */
  valueAt: (path: Path) => unknown;
  /** The data without the changes. */
  base: unknown;
  /** What the ORM gave, for a record or a list. */
  source?: FormView;
}

/** The data and metadata at one level of a form. */
export type Narrowed = Omit<PlainState, 'initializedAt' | 'changedAt' | 'pending' | 'requests'>;

/** What a field knows of its path. */
export type FieldState<Value = unknown> = {
  /** The value, with any unsaved change. */
  value: Value | undefined;
  error: FieldError | undefined;
  /** Whether the value differs from the saved one. */
  changed: boolean;
  /** Set if someone else has changed it too. */
  conflict: Conflict | undefined;
  loading: boolean;
  /** Whether it is being saved. */
  updating: boolean;
  /** Whether it has been saved, and not changed since. */
  updated: boolean;
  mode: string | undefined;
  /** An ISO string. */
  loadedAt: string | undefined;
  /** Set while the record is loading and has no value at this path yet. Changes are ignored meanwhile. */
  readOnly?: boolean | undefined;
};

/** The view of a plain state. */
export function fromPlain(state?: Partial<PlainState> | null): View {
  const data = withChanges(state);
  return { ...fresh(), ...state, valueAt: (path) => getIn(data, path), base: state?.data };
}

/** The draft's value at a path. Only the edits that overlap the path are applied, and only to that part of the record. */
function draftAt({ base, edits, related }: FormView, path: Path): unknown {
  const copies = new Set();
  return [...overlapping(edits, path), ...overlapping(related, path)].reduce(
    (value, edit) =>
      edit.path.length > path.length
        ? setIn(value, edit.path.slice(path.length), edit.value, copies)
        : getIn(edit.value, path.slice(edit.path.length)),
    getIn(base, path),
  );
}

/**
 * The view of a record or a list. Fields do not need `pathChange` and `pathInitial`, so only `narrow` computes them.
 */
export const fromOrm = (source: FormView): View => ({
  ...fresh(),
  source,
  valueAt: (path) => (source.list ? getIn(source.list.records, path) : draftAt(source, path)),
  base: source.list ? source.list.records : source.base,
  error: source.reason ? { message: source.reason } : undefined,
  pathError: source.errors,
  loading: source.loading,
  updating: source.saving,
  pathUpdating: Object.fromEntries(source.sent.map(({ path }) => [path.join('.'), true])),
  loadedAt: source.loadedAt ? new Date(source.loadedAt).toISOString() : undefined,
});

/** A map's value for a path, or else for the path's nearest ancestor that has a value. */
function nearest<T>(map: Record<string, T>, path: Path): T | undefined {
  return path.length
    ? ((own(map, path.join('.')) as T | undefined) ?? nearest(map, path.slice(0, -1)))
    : undefined;
}

/** The error that a path shows. */
export function errorAt({ error, pathError, source }: View, path: Path): FieldError | undefined {
  const name = path.join('.');
  return name ? ((own(pathError, name) ?? own(source?.nearErrors, name)) as FieldError | undefined) : error;
}

/** The view with `path` as its root. */
export function narrow(view: View, path: Path): Narrowed {
  const reroot = <T>(map: Record<string, T>): Record<string, T> =>
    Object.fromEntries(
      Object.entries(map).flatMap(([name, value]) => {
        const keys = parsePath(name);
        return keys.length > path.length && startsWith(keys, path)
          ? [[keys.slice(path.length).join('.'), value]]
          : [];
      }),
    );
  const edits = (part: 'value' | 'base'): Record<string, unknown> | undefined =>
    view.source && Object.fromEntries(view.source.edits.map((edit) => [edit.path.join('.'), edit[part]]));
  return {
    data: view.valueAt(path),
    mode: nearest(view.pathMode, path) ?? view.mode,
    error: errorAt(view, path),
    loading: view.loading || !!nearest(view.pathLoading, path),
    updating: view.updating || !!nearest(view.pathUpdating, path),
    loadedAt: view.loadedAt,
    pathChange: reroot(edits('value') ?? view.pathChange),
    pathInitial: reroot(edits('base') ?? view.pathInitial),
    pathError: reroot(view.pathError),
    pathMode: reroot(view.pathMode),
    pathLoading: reroot(view.pathLoading),
    pathUpdating: reroot(view.pathUpdating),
  };
}

/** Returns `former` if it equals `next`, so that the reference is kept, and otherwise `next`. */
export const keep = <T>(former: T | undefined, next: T): T => (equal(former, next) ? (former as T) : next);

/** The state of the field at a path. Its `former` state shows whether a save of the field has just ended. */
export function fieldAt(view: View, path: Path, former?: FieldState): FieldState {
  const { source } = view;
  const value = view.valueAt(path);
  const changed = !equal(value ?? null, getIn(view.base, path) ?? null);
  const error = errorAt(view, path);
  const updating = source ? touches(source.sent, path) : view.updating || !!nearest(view.pathUpdating, path);
  const wasSent = !!former?.updating && (former.changed || !!source) && !view.error;
  return keep(former, {
    value,
    error,
    changed,
    conflict: source && nearest(source.conflicts, path),
    loading: view.loading || !!nearest(view.pathLoading, path),
    updating,
    updated: !changed && !updating && !error && (wasSent || !!former?.updated),
    mode: nearest(view.pathMode, path) ?? view.mode,
    loadedAt: view.loadedAt,
    ...(isAwaited(view, path) && { readOnly: true }),
  });
}

/** Whether a path's value is still on its way. To change the path would replace a value that the user has not seen. */
export const isAwaited = ({ source, valueAt }: View, path: Path): boolean =>
  source?.isCompleting === true &&
  path.length > 0 &&
  shownAt(valueAt(path.slice(0, 1)), path.slice(1)) === undefined;
