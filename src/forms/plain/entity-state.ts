// The pure functions on plain states, as apps call them.
import type { FieldError } from '../../core/json/errors';
import type { StandardSchema } from '../../core/json/standard-schema';
import type { PathName, PlainState } from './state';
import * as plain from './state';

/** A function on a plain state. Its last two arguments are the state, or a larger object and the state's path in it. */
export type StateFunction<Args extends unknown[]> = <Source = PlainState>(
  ...args: [...Args, source?: Source, sourcePath?: PathName]
) => Source extends null | undefined ? PlainState : Source;

/** The functions of {@link EntityState}. Each returns a new `source`. */
export type EntityStateFunctions = {
  /** A new state. */
  initialize: StateFunction<[]>;
  /** New data with fresh metadata. Staged changes stay. */
  load: StateFunction<[data: unknown]>;
  /** Changes `data` itself. `undefined` removes the key. */
  set: StateFunction<[path: PathName, value: unknown]>;
  /** Stages a change, and remembers the first former value. */
  stage: StateFunction<[path: PathName, value: unknown]>;
  /** Sets the state's error. */
  error: StateFunction<[error: FieldError | undefined]>;
  /** Sets one path's error. */
  pathError: StateFunction<[path: PathName, error: FieldError | undefined]>;
  /** Removes the state. */
  clear: <Source>(source?: Source, sourcePath?: PathName) => Source | undefined;
  /** Drops staged changes and errors, and keeps the data. */
  clean: StateFunction<[]>;
  /** Drops one path's staged change, and its error. */
  cleanPath: StateFunction<[path: PathName]>;
  /** Moves the data and the path maps under a path. */
  indent: StateFunction<[path: PathName]>;
  /** Fills `pathError` from the data with its changes. */
  validate: StateFunction<[schema: StandardSchema]>;
  /** The data with its staged changes. */
  dataWithChanges: <T>(state?: Partial<PlainState<T>> | null) => T | undefined;
};

type Tail = [source?: unknown, sourcePath?: PathName];

const at = ([source, sourcePath]: Tail, change: (state: PlainState) => PlainState | undefined): never =>
  plain.changeAt(source, sourcePath, change) as never;

/**
 * Pure functions on plain states, for an app's own reducer. This is not the ORM's class of the same name.
 * @example case 'user/change': return EntityState.stage(action.path, action.value, state, 'user')
 */
export const EntityState: EntityStateFunctions = {
  initialize: (...tail) => at(tail, plain.fresh),
  load: (data, ...tail) => at(tail, (state) => plain.load(state, data)),
  set: (path, value, ...tail) => at(tail, (state) => plain.set(state, path, value)),
  stage: (path, value, ...tail) => at(tail, (state) => plain.stage(state, path, value)),
  error: (error, ...tail) => at(tail, (state) => plain.error(state, error)),
  pathError: (path, error, ...tail) => at(tail, (state) => plain.pathError(state, path, error)),
  clear: (...tail) => at(tail, () => undefined),
  clean: (...tail) => at(tail, plain.clean),
  cleanPath: (path, ...tail) => at(tail, (state) => plain.cleanPath(state, path)),
  indent: (path, ...tail) => at(tail, (state) => plain.indent(state, path)),
  validate: (schema, ...tail) => at(tail, (state) => plain.validate(state, schema)),
  dataWithChanges: (state) => plain.withChanges(state) as never,
};
