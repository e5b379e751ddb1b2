// Requests for apps with their own reducers, on the ORM's transport.
import { findErrors } from '../../core/conventions/error-shapes';
import { refusalOf } from '../../core/entities/failure';
import type { Messages } from '../../core/entities/messages';
import { queryString, withBase, withQuery } from '../../core/entities/urls/query';
import { refused } from '../../core/http/errors';
import { isText } from '../../core/http/text';
import { JSON_TYPE, exchange, isOk } from '../../core/http/transport';
import type { FieldError } from '../../core/json/errors';
import { isContainer } from '../../core/json/json';

/** One request. */
export interface HttpOptions extends Pick<RequestInit, 'cache' | 'mode' | 'redirect' | 'referrerPolicy'> {
  baseUrl?: string;
  path?: string;
  /** Default: `GET`. */
  method?: string;
  query?: object;
  /** Sent as JSON, unless it is a `FormData` or a `Blob`, or `contentType` says otherwise. */
  body?: unknown;
  headers?: Record<string, string | undefined>;
  /** Default: `include`. */
  credentials?: RequestCredentials;
  /** Default: `application/json`. */
  contentType?: string;
}

/** A good reply. */
export interface HttpResult<T = unknown> {
  statusCode: number;
  /** The parsed body, or a text that is no JSON. */
  response: T;
}

/** What a failed request throws. */
export interface HttpError extends Error {
  /** Absent without a reply. */
  statusCode: number | undefined;
  /** The reply's body. */
  details: unknown;
  /** Whether no whole reply came. */
  connectionError: boolean;
  /** The server's errors, by path. */
  fieldErrors: Record<string, FieldError>;
  /** Which of the `messages` a form shows in place of `message`. It is absent if the words are the server's. */
  messageCode?: keyof Messages;
}

type WithQuery = <T = unknown>(path: string, query?: object, options?: HttpOptions) => Promise<HttpResult<T>>;
type WithBody = <T = unknown>(path: string, body?: unknown, options?: HttpOptions) => Promise<HttpResult<T>>;

/** What {@link Http} holds. */
export interface HttpClient {
  request: <T = unknown>(options: HttpOptions) => Promise<HttpResult<T>>;
  get: WithQuery;
  delete: WithQuery;
  post: WithBody;
  put: WithBody;
  patch: WithBody;
  /** The same functions, with these options as their defaults. */
  withOptions: (options: HttpOptions) => HttpClient;
}

function encode(body: unknown, contentType = JSON_TYPE): BodyInit | undefined {
  if (typeof body === 'object' && body && !isContainer(body) && Symbol.toStringTag in body)
    return body as BodyInit;
  if (contentType.includes('json')) return JSON.stringify(body);
  return isContainer(body) && contentType.includes('urlencoded')
    ? queryString(body)
    : (body as BodyInit | undefined);
}

async function send({
  baseUrl = '',
  path = '',
  method = 'GET',
  query = {},
  body,
  headers,
  credentials = 'include',
  contentType,
  cache,
  mode,
  redirect,
  referrerPolicy,
}: HttpOptions): Promise<HttpResult> {
  try {
    const content = encode(body, contentType);
    const request = {
      method: method.toUpperCase(),
      url: withQuery(withBase(baseUrl, path), query),
      body: content,
      headers: { 'content-type': typeof content === 'string' ? contentType : undefined, ...headers },
      takesText: true,
      isText,
      init: { ...(mode && { mode }), ...(referrerPolicy && { referrerPolicy }) },
    };
    const reply = await exchange(request, { credentials, cache, redirect });
    if (isOk(reply)) return { statusCode: reply.status, response: reply.body };
    throw refused(reply, request, findErrors(reply)?.value);
  } catch (error) {
    const { failure, fieldErrors, code } = refusalOf(error);
    const { message, status, body: details, kind } = failure;
    throw Object.assign(new Error(message), {
      statusCode: status ?? undefined,
      details,
      connectionError: kind === 'network' || kind === 'timeout',
      fieldErrors,
      ...(code && { messageCode: code }),
    });
  }
}

function createHttp(defaults: HttpOptions): HttpClient {
  const merged = (options: HttpOptions): HttpOptions => ({
    ...defaults,
    ...options,
    headers: { ...defaults.headers, ...options.headers },
    query: { ...defaults.query, ...options.query },
  });
  const request = ((options) => send(merged(options))) as HttpClient['request'];
  const withQueryOf =
    (method: string): WithQuery =>
    (path, query, options) =>
      request({ ...options, method, path, query: { ...options?.query, ...query } });
  const withBodyOf =
    (method: string): WithBody =>
    (path, body, options) =>
      request({ ...options, method, path, body });
  return {
    request,
    get: withQueryOf('GET'),
    delete: withQueryOf('DELETE'),
    post: withBodyOf('POST'),
    put: withBodyOf('PUT'),
    patch: withBodyOf('PATCH'),
    withOptions: (options) => createHttp(merged(options)),
  };
}

/**
 * Requests that resolve to `{ statusCode, response }`, or throw an {@link HttpError}.
 * @example const api = Http.withOptions({ baseUrl: '/api' }); await api.get('/me')
 */
export const Http: HttpClient = createHttp({});
