// Plain states: data with staged changes and metadata, for an app's own reducer. Every function here is pure.
import { mapValues, setOwn } from '../../core/helpers/objects';
import { isPromise } from '../../core/helpers/promises';
import { type FieldError, followErrors } from '../../core/json/errors';
import { isArray, own } from '../../core/json/json';
import { type Path, getIn, parsePath, pickByPath, setIn, startsWith } from '../../core/json/path';
import { type StandardSchema, validate as runSchema } from '../../core/json/standard-schema';
import { matchRows } from '../../core/merging/rows';

/** A request that has not ended. */
export interface OpenRequest {
  id: string;
  path: string;
  loading: boolean;
  updating: boolean;
  writes: boolean;
  /** The staged changes when it started. */
  sent: Record<string, unknown>;
  /** The paths that have received newer data since the request started. Its reply does not overwrite them. */
  newer: string[];
}

/** Data with its staged changes and metadata, as JSON. The `path…` maps are flat, by dotted path. */
export interface PlainState<T = unknown> {
  data?: T;
  /** The staged values. */
  pathChange: Record<string, unknown>;
  /** What each staged path held before its first change. */
  pathInitial: Record<string, unknown>;
  /** An ISO string, like `loadedAt` and `changedAt`. The action creators supply all three. */
  initializedAt?: string;
  loadedAt?: string;
  changedAt?: string;
  error?: FieldError;
  pathError: Record<string, FieldError>;
  mode?: string;
  pathMode: Record<string, string>;
  loading: boolean;
  pathLoading: Record<string, boolean>;
  updating: boolean;
  pathUpdating: Record<string, boolean>;
  /** True while a request runs. */
  pending?: boolean;
  /** @internal */
  requests?: OpenRequest[];
}

/** A dotted path, or an array's index. */
export type PathName = string | number;

/** A path in the dotted form that the maps use as keys: `items[0].text` becomes `items.0.text`. */
export const dottedPath = (path?: PathName): string => parsePath(path).join('.');

/** A copy of a map with one key set. The value `undefined` removes the key. */
export const withKey = <T>(map: Record<string, T>, name: string, value: T | undefined): Record<string, T> =>
  setIn(map, [name], value) as Record<string, T>;

/** A new state. */
export const fresh = (): PlainState => ({
  pathChange: {},
  pathInitial: {},
  pathError: {},
  pathMode: {},
  loading: false,
  pathLoading: {},
  updating: false,
  pathUpdating: {},
});

/** Data with changes applied. Outer paths go first, since a change of `a.b` was staged on top of any change of `a`. */
export function applyChanges(data: unknown, changes: Record<string, unknown>): unknown {
  const copies = new Set();
  return Object.entries(changes)
    .map(([name, value]) => [parsePath(name), value] as const)
    .sort(([a], [b]) => a.length - b.length)
    .reduce((result, [path, value]) => setIn(result, path, value, copies), data);
}

/** A state's data with its staged changes. */
export const withChanges = (state?: Partial<PlainState> | null): unknown =>
  applyChanges(state?.data, state?.pathChange ?? {});

/** The state with these requests open, and the flags that they raise. */
export function withRequests(state: PlainState, requests: OpenRequest[]): PlainState {
  const raised = (flag: 'loading' | 'updating'): string[] =>
    requests.filter((request) => request[flag]).map(({ path }) => path);
  const flags = (names: string[]): Record<string, boolean> =>
    Object.fromEntries(names.filter(Boolean).map((name) => [name, true]));
  return {
    ...state,
    requests: requests.length ? requests : undefined,
    pending: requests.length > 0,
    loading: raised('loading').includes(''),
    pathLoading: flags(raised('loading')),
    updating: raised('updating').includes(''),
    pathUpdating: flags(raised('updating')),
  };
}

/** Sets new data with fresh metadata. Reads that are still running will not overwrite this data. */
export function load(
  { pathChange, pathInitial, initializedAt, changedAt, requests }: PlainState,
  data: unknown,
): PlainState {
  const state = { ...fresh(), data, pathChange, pathInitial, initializedAt, changedAt };
  return requests
    ? withRequests(
        state,
        requests.map((request) => (request.writes ? request : { ...request, newer: [''] })),
      )
    : state;
}

/** Changes the data itself. */
export const set = (state: PlainState, path: PathName, value: unknown): PlainState => ({
  ...state,
  data: setIn(state.data, parsePath(path), value),
});

/** Stages a change. The field loses its error, and the rows of an array take their errors and modes along. */
export function stage(state: PlainState, given: PathName, value: unknown): PlainState {
  const path = parsePath(given);
  const name = path.join('.');
  const shown = withChanges(state);
  // Try the change, so that a path which exceeds the limits of `setIn` throws now and not each time the state is read.
  setIn(shown, path, value);
  const former = getIn(shown, path);
  const moves = isArray(former) && isArray(value) ? matchRows(former, value) : undefined;
  const isBeside = (other: Path): boolean => !startsWith(other, path);
  const isInside = (other: Path): boolean => other.length > path.length && !isBeside(other);
  const initial = Object.hasOwn(state.pathInitial, name)
    ? own(state.pathInitial, name)
    : getIn(state.data, path);
  return {
    ...state,
    pathChange: { ...pickByPath(state.pathChange, isBeside), [name]: value },
    pathInitial: { ...pickByPath(state.pathInitial, isBeside), [name]: initial },
    pathError: followErrors(state.pathError, path, moves),
    pathMode: moves
      ? {
          ...pickByPath(state.pathMode, (other) => !isInside(other)),
          ...followErrors(state.pathMode, path, moves),
        }
      : state.pathMode,
  };
}

/** Sets the state's error. */
export const error = (state: PlainState, next: FieldError | undefined): PlainState => ({
  ...state,
  error: next,
});

/** Sets a path's error, or removes it. */
export const pathError = (
  state: PlainState,
  path: PathName,
  next: FieldError | null | undefined,
): PlainState => ({
  ...state,
  pathError: withKey(state.pathError, dottedPath(path), next ?? undefined),
});

/** Drops the staged changes and the errors. */
export const clean = (state: PlainState): PlainState => ({
  ...state,
  pathChange: {},
  pathInitial: {},
  changedAt: undefined,
  error: undefined,
  pathError: {},
});

/** Drops what is staged at and under a path, and the errors there. */
export function cleanPath(state: PlainState, given: PathName): PlainState {
  const path = parsePath(given);
  const isBeside = (other: Path): boolean => !startsWith(other, path);
  const pathChange = pickByPath(state.pathChange, isBeside);
  // If the path lies inside a staged object or array, restore only that part from `data`.
  for (const [name, value] of Object.entries(pickByPath(pathChange, (other) => startsWith(path, other))))
    setOwn(pathChange, name, setIn(value, path.slice(parsePath(name).length), getIn(state.data, path)));
  return {
    ...state,
    pathChange,
    pathInitial: pickByPath(state.pathInitial, isBeside),
    pathError: pickByPath(state.pathError, isBeside),
  };
}

/** Nests the data under a path, and prefixes the paths in all the metadata to match. */
export function indent(state: PlainState, path: PathName): PlainState {
  const under = (name: string): string => dottedPath(`${path}.${name}`);
  const move = <T>(map: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(map).map(([name, value]) => [under(name), value]));
  return {
    ...state,
    data: setIn(undefined, parsePath(path), state.data),
    pathChange: move(state.pathChange),
    pathInitial: move(state.pathInitial),
    pathError: move(state.pathError),
    pathMode: move(state.pathMode),
    pathLoading: move(state.pathLoading),
    pathUpdating: move(state.pathUpdating),
    requests: state.requests?.map((request) => ({
      ...request,
      path: under(request.path),
      sent: move(request.sent),
      newer: request.newer.map(under),
    })),
  };
}

/** Turns a mode on or off, for the state or for one path. */
export function toggleMode(state: PlainState, mode: string, path?: PathName): PlainState {
  const name = dottedPath(path);
  const next = (name ? own(state.pathMode, name) : state.mode) === mode ? undefined : mode;
  return name ? { ...state, pathMode: withKey(state.pathMode, name, next) } : { ...state, mode: next };
}

/** Runs a schema on the data with its staged changes, and puts the errors into `pathError`. */
export function validate(state: PlainState, schema: StandardSchema): PlainState {
  if (!('~standard' in Object(schema))) {
    throw new Error(
      'validate takes a Standard Schema. Wrap a JSON Schema in jsonSchema(), from "reflorp/json-schema".',
    );
  }
  const verdict = runSchema(schema, withChanges(state));
  if (isPromise(verdict))
    throw new Error(
      'validate cannot wait for an asynchronous schema. Run that in a thunk, and set pathError.',
    );
  return { ...state, pathError: mapValues(verdict.errors, ({ message }) => ({ message })) };
}

/** Changes the state that lies at a path of `source`, making one if there is none. */
export function changeAt<Source>(
  source: Source,
  sourcePath: PathName | undefined,
  change: (state: PlainState) => PlainState | undefined,
): Source {
  const path = parsePath(sourcePath);
  return setIn(
    source,
    path,
    change({ ...fresh(), ...(getIn(source, path) as PlainState | undefined) }),
  ) as Source;
}
