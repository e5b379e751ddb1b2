// Reducers for the actions of `ReduxActions`.
import { own } from '../../core/json/json';
import { type ActionFactories, type PlainAction, unknownKind } from './actions';
import { type RequestAction, httpRequest } from './requests';
import type { PathName, PlainState } from './state';
import * as plain from './state';

/** Handles one action, for the plain state itself or for the one at `statePath`. */
export type PlainReducer = <State>(
  state: State,
  action: PlainAction,
  statePath?: PathName,
  responsePath?: PathName,
) => State;

/** For each kind of action, its type or types: `{ stage: CHANGE_USER }`. */
export type ActionTypes = { [Name in keyof ActionFactories]?: string | readonly string[] };

/** A Redux reducer. */
export type Reducer<State> = (state: State | undefined, action: { type: string }) => State;

type Case<State> = (state: State, action: PlainAction) => State | null | undefined;

/** What {@link ReduxReducers} holds. */
export type Reducers = Record<keyof ActionFactories, PlainReducer> & {
  /**
   * Builds a reducer from a map of action types to reducers, or to arrays of reducers that run in turn. A cleared state
   * starts from `initialState` again.
   */
  createReducer: <State>(
    initialState: State,
    reducers: Record<string, Case<State> | readonly Case<State>[]>,
  ) => Reducer<State>;
  /** A reducer whose state is one plain state. */
  generate: <T = unknown>(types: ActionTypes, initialState?: PlainState<T>) => Reducer<PlainState<T>>;
  /** A reducer whose state has a plain state at `statePath`. */
  generateAt: <State = Record<string, PlainState | undefined>>(
    statePath: PathName,
    types: ActionTypes,
    initialState?: State,
  ) => Reducer<State>;
};

const reducerOf =
  (
    change: (state: PlainState, action: PlainAction, responsePath?: PathName) => PlainState | undefined,
  ): PlainReducer =>
  (state, action, statePath, responsePath) =>
    // Redux refuses `undefined` as a state.
    plain.changeAt(state, statePath, (former) => change(former, action, responsePath)) ?? (null as never);

const createReducer: Reducers['createReducer'] =
  (initialState, reducers) =>
  (state = initialState, action) => {
    const cases = [own(reducers, action.type) ?? []].flat() as Case<typeof state>[];
    return cases.reduce((former, reducer) => reducer(former, action) ?? initialState, state);
  };

function generateAt<State>(
  statePath: PathName,
  types: ActionTypes,
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- the default `State` is an empty map
  initialState = {} as State,
): Reducer<State> {
  const entries = Object.entries(types).flatMap(([name, given = []]) => {
    const reducer = own(ReduxReducers, name) as PlainReducer | undefined;
    if (!reducer) throw unknownKind(name);
    return [given]
      .flat()
      .map(
        (type) => [type, (state: State, action: PlainAction) => reducer(state, action, statePath)] as const,
      );
  });
  return createReducer(initialState, Object.fromEntries(entries));
}

/**
 * Reducers for plain states.
 * @example const user = ReduxReducers.generate({ stage: 'user/change', httpRequest: ['user/fetch', 'user/save'] })
 */
export const ReduxReducers: Reducers = {
  initialize: reducerOf((_, { at }) => ({ ...plain.fresh(), initializedAt: at })),
  clear: reducerOf(() => undefined),
  clean: reducerOf(plain.clean),
  load: reducerOf((state, { data, at }) => ({ ...plain.load(state, data), loadedAt: at })),
  set: reducerOf((state, { path = '', value, at }) => ({ ...plain.set(state, path, value), changedAt: at })),
  stage: reducerOf((state, { path = '', value, at }) => ({
    ...plain.stage(state, path, value),
    changedAt: at,
  })),
  error: reducerOf((state, { error }) => plain.error(state, error)),
  pathError: reducerOf((state, { path = '', error }) => plain.pathError(state, path, error)),
  validate: reducerOf((state, { pathError = {} }) => ({ ...state, pathError })),
  pathClean: reducerOf((state, { path = '' }) => plain.cleanPath(state, path)),
  toggleMode: reducerOf((state, { mode = '', path }) => plain.toggleMode(state, mode, path)),
  httpRequest: reducerOf((state, action, responsePath) =>
    httpRequest(state, action as RequestAction, responsePath),
  ),
  createReducer,
  generate: (types, initialState = plain.fresh() as never) => generateAt('', types, initialState),
  generateAt,
};
