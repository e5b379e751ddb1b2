// Action creators for plain states. Timestamps are made here, so that the reducers stay pure.
import { messageOf } from '../../core/entities/failure';
import { mapValues } from '../../core/helpers/objects';
import type { FieldError } from '../../core/json/errors';
import { isObject, own } from '../../core/json/json';
import { getIn, parsePath } from '../../core/json/path';
import type { HttpRequestOptions, RequestAction } from './requests';
import { type PathName, type PlainState, withChanges } from './state';

/** An action on a plain state. Which fields it has depends on its creator. */
// Not an interface, which Redux's `UnknownAction` would not take.
export type PlainAction = {
  type: string;
  at?: string;
  data?: unknown;
  path?: PathName;
  value?: unknown;
  error?: FieldError;
  pathError?: Record<string, FieldError>;
  mode?: string;
};

/** The factories of {@link ReduxActions}: each takes an action type, and gives an action creator. */
export type ActionFactories = {
  initialize: (type: string) => () => PlainAction;
  clear: (type: string) => () => PlainAction;
  clean: (type: string) => () => PlainAction;
  load: (type: string) => (data: unknown) => PlainAction;
  set: (type: string) => (path: PathName, value: unknown) => PlainAction;
  stage: (type: string) => (path: PathName, value: unknown) => PlainAction;
  error: (type: string) => (error: FieldError | undefined) => PlainAction;
  pathError: (type: string) => (path: PathName, error: FieldError | undefined) => PlainAction;
  /** The action creator takes the errors of all paths, which replace the former errors. */
  validate: (type: string) => (pathError: Record<string, FieldError>) => PlainAction;
  /** Given a path too, it returns the action itself instead of an action creator. */
  pathClean: {
    (type: string, path: PathName): PlainAction;
    (type: string): (path: PathName) => PlainAction;
  };
  /** The action creator takes an optional path. An event in that place is ignored, so it can be given to `onClick`. */
  toggleMode: (type: string, mode: string) => (path?: PathName | object) => PlainAction;
  /** Gives a thunk creator, whose arguments go to `requestFn`. It dispatches at the start and at the end. */
  httpRequest: <Args extends unknown[], Result>(
    type: string | readonly [start: string, done: string, fail: string],
    requestFn: (...args: Args) => Result | Promise<Result>,
    options?: HttpRequestOptions,
  ) => (...args: Args) => (dispatch: (action: PlainAction) => unknown) => Promise<Result>;
};

/** The creators that need nothing but their type. */
type Creators = {
  [Name in Exclude<keyof ActionFactories, 'httpRequest' | 'toggleMode'>]: ReturnType<ActionFactories[Name]>;
} & { toggleMode: (path: PathName | undefined, mode: string) => PlainAction };

/** Gives a thunk creator that hands `creator` the data at `statePath`, and then its own arguments. */
type WithData = <Data, Args extends unknown[]>(
  statePath: PathName,
  creator: (data: Data, ...args: Args) => unknown,
) => (...args: Args) => (dispatch: (action: never) => unknown, getState: () => unknown) => unknown;

/** What {@link ReduxActions} holds. */
export type Actions = ActionFactories & {
  /** The creators for some kinds of action, by name. */
  all: <Name extends keyof Creators>(types: Record<Name, string>) => Pick<Creators, Name>;
  withData: WithData;
  /** The same as `withData`, with the staged changes. */
  withChangedData: WithData;
};

const now = (): string => new Date().toISOString();

/** An `Error` is no JSON, so its message and its own fields are copied. */
const toPlain = <T>(error: T): T =>
  typeof error === 'object' && error && !isObject(error) ? { ...error, message: messageOf(error) } : error;

/** The body of what `Http` resolves to. Anything else is taken as it is. */
const bodyOf = (result: unknown): unknown =>
  isObject(result) && 'statusCode' in result && 'response' in result ? result.response : result;

const httpRequest: ActionFactories['httpRequest'] =
  (types, requestFn, options = { loadResponse: true }) =>
  (...args) =>
  (dispatch) => {
    const requestId = Math.random().toString(36).slice(2);
    const announce = (status: RequestAction['status'], rest?: Partial<RequestAction>): void => {
      const [started, succeeded, failed] = typeof types === 'string' ? [types, types, types] : types;
      const type = { started, succeeded, failed }[status];
      const action: RequestAction = { ...options, ...rest, type, status, requestId, at: now() };
      dispatch(action);
    };
    announce('started');
    const outcome = (async () => requestFn(...args))().then(
      (result) => {
        announce('succeeded', { response: bodyOf(result) });
        return result;
      },
      (error: unknown) => {
        announce('failed', {
          error: { ...toPlain(typeof error === 'object' ? error : null), message: messageOf(error) },
        });
        throw error;
      },
    );
    // The failure is in the state, so a caller need not wait for it.
    outcome.catch(() => undefined);
    return outcome;
  };

function pathClean(type: string, path?: PathName): PlainAction | ((path: PathName) => PlainAction) {
  return path === undefined ? (given) => ({ type, path: given }) : { type, path };
}

const FACTORIES: ActionFactories = {
  initialize: (type) => () => ({ type, at: now() }),
  clear: (type) => () => ({ type }),
  clean: (type) => () => ({ type }),
  load: (type) => (data) => ({ type, data, at: now() }),
  set: (type) => (path, value) => ({ type, path, value, at: now() }),
  stage: (type) => (path, value) => ({ type, path, value, at: now() }),
  error: (type) => (error) => ({ type, error: toPlain(error) }),
  pathError: (type) => (path, error) => ({ type, path, error: toPlain(error) }),
  validate: (type) => (errors) => ({
    type,
    pathError: mapValues(errors, toPlain),
  }),
  pathClean: pathClean as ActionFactories['pathClean'],
  toggleMode: (type, mode) => (path) =>
    typeof path === 'object' || path === undefined ? { type, mode } : { type, mode, path },
  httpRequest,
};

function creatorOf(name: string, type: string): unknown {
  if (name === 'toggleMode') return (path: PathName, mode: string) => FACTORIES.toggleMode(type, mode)(path);
  if (name === 'httpRequest')
    throw new Error('all() has no request to send. Use ReduxActions.httpRequest(type, requestFn).');
  const factory = own(FACTORIES, name) as ((type: string) => unknown) | undefined;
  if (!factory) throw unknownKind(name);
  return factory(type);
}

/** The error for a name that is no kind of action. */
export const unknownKind = (name: string): Error =>
  new Error(`"${name}" is no kind of action. Use a name from ReduxActions, such as "stage".`);

const withDataOf =
  (read: (state?: PlainState | null) => unknown): WithData =>
  (statePath, creator) =>
  (...args) =>
  (dispatch, getState) => {
    const data = read(getIn(getState(), parsePath(statePath)) as PlainState | undefined);
    return dispatch(creator(data as never, ...args) as never);
  };

/**
 * Makes action creators for a plain state.
 * @example const changeUser = ReduxActions.stage('user/change')
 */
export const ReduxActions: Actions = {
  ...FACTORIES,
  all: (types) =>
    Object.fromEntries(
      Object.entries<string>(types).map(([name, type]) => [name, creatorOf(name, type)]),
    ) as never,
  withData: withDataOf((state) => state?.data),
  withChangedData: withDataOf(withChanges),
};
