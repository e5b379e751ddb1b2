// What the start and the end of a request do to a plain state.
import type { FieldError } from '../../core/json/errors';
import { equal, own } from '../../core/json/json';
import { getIn, parsePath, parsePaths, pickByPath, setIn, startsWith } from '../../core/json/path';
import {
  type OpenRequest,
  type PathName,
  type PlainState,
  applyChanges,
  dottedPath,
  withKey,
  withRequests,
} from './state';

/** What `ReduxActions.httpRequest` does to the state. */
export type HttpRequestOptions = {
  /** Sets `loading` while the request runs. */
  loading?: boolean;
  /** Sets `updating` while the request runs. */
  updating?: boolean;
  /** Stores the reply as the data. It is the default when no options are given. */
  loadResponse?: boolean;
  /** Where in the reply the data lies. */
  responsePath?: PathName;
  /** The part of the data that the request is about. */
  path?: PathName;
  /** After a success, drops the staged changes that were sent. */
  clean?: boolean;
  /** After a success, removes the state, or with `path` that part of the data. */
  clear?: boolean;
};

/** The action at a request's start and at its end. */
export interface RequestAction extends HttpRequestOptions {
  type: string;
  status: 'started' | 'succeeded' | 'failed';
  requestId: string;
  at: string;
  response?: unknown;
  error?: FieldError & { fieldErrors?: Record<string, FieldError> };
}

function afterStart(
  state: PlainState,
  { requestId, path, loading = false, updating = false, clean, clear }: RequestAction,
): PlainState {
  const part = parsePath(path);
  const writes = !!(updating || clean || clear);
  const sent = writes ? pickByPath(state.pathChange, (other) => startsWith(other, part)) : {};
  // A save clears all errors at and under its path. A load clears only the error at its own path.
  const pathError = pickByPath(state.pathError, (other, name) =>
    writes ? !startsWith(other, part) : name !== dottedPath(path),
  );
  const request = { id: requestId, path: dottedPath(path), loading, updating, writes, sent, newer: [] };
  return withRequests({ ...state, error: undefined, pathError }, [...(state.requests ?? []), request]);
}

function afterFailure(state: PlainState, { path }: OpenRequest, error: RequestAction['error']): PlainState {
  const fields = Object.entries(error?.fieldErrors ?? {}).map(
    ([name, each]) => [dottedPath(`${path}.${name}`), each] as const,
  );
  const pathError = { ...state.pathError, ...Object.fromEntries(fields) };
  return { ...state, error, pathError: path ? withKey(pathError, path, error) : pathError };
}

function afterSuccess(
  state: PlainState,
  request: OpenRequest,
  action: RequestAction,
  responsePath?: PathName,
): PlainState {
  const part = parsePath(request.path);
  let { data, pathChange, pathInitial, loadedAt } = state;
  if (action.loadResponse) {
    const reply = getIn(action.response, parsePath(responsePath));
    // After an empty reply, the data is what was sent.
    const loaded = reply === undefined ? applyChanges(data, request.sent) : setIn(data, part, reply);
    data = parsePaths(request.newer).reduce(
      (result, path) => setIn(result, path, getIn(state.data, path)),
      loaded,
    );
    loadedAt = action.at;
  }
  if (action.clean) {
    const isUnsent = (_: unknown, name: string): boolean =>
      !Object.hasOwn(request.sent, name) || !equal(request.sent[name], own(state.pathChange, name));
    pathChange = pickByPath(pathChange, isUnsent);
    pathInitial = pickByPath(pathInitial, isUnsent);
  }
  return { ...state, data, pathChange, pathInitial, loadedAt };
}

/**
 * Removes a part of the data. If the part is an array's row, the changes, errors and modes of later rows move up too.
 */
function removePart(state: PlainState, name: string): PlainState {
  const part = parsePath(name);
  const list = part.slice(0, -1);
  const index = Array.isArray(getIn(state.data, list)) ? Number(part.at(-1)) : Infinity;
  const shift = <T>(map: Record<string, T>): Record<string, T> =>
    Object.fromEntries(
      Object.entries(pickByPath(map, (path) => !startsWith(path, part))).map(([key, value]) => {
        const path = [...parsePath(key)];
        const row = Number(path[list.length]);
        if (startsWith(path, list) && row > index) path[list.length] = `${row - 1}`;
        return [path.join('.'), value];
      }),
    );
  const { pathChange, pathInitial, pathError, pathMode } = state;
  const data = setIn(state.data, part, undefined);
  return {
    ...state,
    data,
    pathChange: shift(pathChange),
    pathInitial: shift(pathInitial),
    pathError: shift(pathError),
    pathMode: shift(pathMode),
  };
}

/**
 * The state after a request's action. The newer reply wins: as in the ORM, a read is dated by its start and a write by
 * its end.
 */
export function httpRequest(
  state: PlainState,
  action: RequestAction,
  responsePath = action.responsePath,
): PlainState | undefined {
  if (action.status === 'started') return afterStart(state, action);
  const { requests = [] } = state;
  const index = requests.findIndex(({ id }) => id === action.requestId);
  const request = requests[index];
  // The state was cleared meanwhile, as at a logout.
  if (!request) return state;
  const others = requests.filter((other) => other !== request);
  if (action.status === 'failed') {
    const isOutdated =
      !request.writes && request.newer.some((name) => startsWith(parsePath(request.path), parsePath(name)));
    return withRequests(isOutdated ? state : afterFailure(state, request, action.error), others);
  }
  if (action.clear) return request.path ? withRequests(removePart(state, request.path), others) : undefined;
  const isOlder = (other: OpenRequest, at: number): boolean =>
    other.writes ? request.writes && at < index : request.writes || at < index;
  return withRequests(
    afterSuccess(state, request, action, responsePath),
    others.map((other, at) =>
      action.loadResponse && isOlder(other, at) ? { ...other, newer: [...other.newer, request.path] } : other,
    ),
  );
}
