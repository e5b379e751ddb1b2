// Action creators for plain states. Timestamps are made here, so that the reducers stay pure.
import { messageOf } from '../../entities/failure';
import type { FieldError } from '../../paths/errors';
import { isObject } from '../../paths/json';
import type { HttpRequestOptions, RequestAction } from './requests';
import type { PathName } from './state';

/** An action on a plain state. Which fields it has depends on its creator. */
// Not an interface, which Redux's `UnknownAction` would not take.
export type PlainAction = {
  type: string;
  at?: string;
  data?: unknown;
  path?: PathName;
  value?: unknown;
  error?: FieldError;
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
  /** Its creator takes an optional path. An event is not taken for one. */
  toggleMode: (type: string, mode: string) => (path?: PathName | object) => PlainAction;
  /** Gives a thunk creator, whose arguments go to `requestFn`. It dispatches `type` at the start and at the end. */
  httpRequest: <Args extends unknown[], Result>(
    type: string,
    requestFn: (...args: Args) => Result | Promise<Result>,
    options?: HttpRequestOptions,
  ) => (...args: Args) => (dispatch: (action: PlainAction) => unknown) => Promise<Result>;
};

const now = (): string => new Date().toISOString();

/** An `Error` is no JSON, so its message and its own fields are copied. */
const toPlain = <T>(error: T): T =>
  typeof error === 'object' && error && !isObject(error) ? { ...error, message: messageOf(error) } : error;

/** The body of what `Http` resolves to. Anything else is taken as it is. */
const bodyOf = (result: unknown): unknown =>
  isObject(result) && 'statusCode' in result && 'response' in result ? result.response : result;

const httpRequest: ActionFactories['httpRequest'] =
  (type, requestFn, options = { loadResponse: true }) =>
  (...args) =>
  (dispatch) => {
    const requestId = Math.random().toString(36).slice(2);
    const announce = (status: RequestAction['status'], rest?: Partial<RequestAction>): void => {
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

/**
 * Makes action creators for a plain state.
 * @example const changeUser = ReduxActions.stage('user/change')
 */
export const ReduxActions: ActionFactories = {
  initialize: (type) => () => ({ type, at: now() }),
  clear: (type) => () => ({ type }),
  clean: (type) => () => ({ type }),
  load: (type) => (data) => ({ type, data, at: now() }),
  set: (type) => (path, value) => ({ type, path, value, at: now() }),
  stage: (type) => (path, value) => ({ type, path, value, at: now() }),
  error: (type) => (error) => ({ type, error: toPlain(error) }),
  pathError: (type) => (path, error) => ({ type, path, error: toPlain(error) }),
  toggleMode: (type, mode) => (path) =>
    typeof path === 'object' || path === undefined ? { type, mode } : { type, mode, path },
  httpRequest,
};
