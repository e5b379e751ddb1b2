// Sends one request and parses its reply. It knows nothing of entities, so the plain `Http` helpers use it too.
import { isStatusName } from '../conventions/envelopes';
import type { RequestOptions } from '../entities/configuration';
import type { Reply } from '../entities/dialect';
import { type ReflorpError, fail, messageOf } from '../entities/failure';
import { startTimer } from '../helpers/timers';
import { MAX_DEPTH, tagOf } from '../json/json';
import { inspect, parseExactly, readText } from './parse';

/** A request. */
export interface Outgoing {
  method: string;
  url: string;
  /** These override the headers in the options. A value of `undefined` overrides nothing. */
  headers?: Record<string, string | undefined>;
  body?: BodyInit;
  /** The type that the app has named for this very body. Unlike a shared JSON type, it also holds for a file. */
  contentType?: string | null;
  /** Whether a successful reply may also be a plain text message instead of JSON. */
  takesText?: boolean;
  /** Says whether a good reply is text, and is not to be parsed at all. */
  isText?: (raw: RawResponse) => boolean;
  /** Further options for `fetch`. */
  init?: RequestInit;
  /** Aborts a read. A write is cancelled only if it has not been sent yet. */
  signal?: AbortSignal;
  /** Whether the request has to continue after the page is closed. */
  keepalive?: boolean;
  /** Gets the final headers, just before the request leaves. */
  beforeSend?: (headers: Record<string, string>) => void;
  /** Lets the devtools see the request leave. */
  watch?: { around(send: Send): Send };
}

/** A response with its body, as text or already parsed. */
export interface RawResponse {
  response: Pick<Response, 'status' | 'headers' | 'url' | 'redirected'>;
  text?: string;
  /** Whether its bytes were no UTF-8, so that characters of `text` are lost. */
  garbled?: boolean;
  /** Whether the body was not read, because it has more than `maxBytes`. */
  isTooLarge?: boolean;
  body?: unknown;
}

/** Stands in for `fetch` and the reading of the body. */
export type Send = (
  url: string,
  init: RequestInit & { headers: Record<string, string> },
) => Promise<RawResponse>;

/** The media type that is sent and asked for by default. */
export const JSON_TYPE = 'application/json';

/** How many ms a request may take by default. */
export const TIMEOUT = 30_000;

const MAX_BYTES = 100_000_000;

/** Browsers refuse a `keepalive` request if the bodies of all such requests under way would exceed 64 KiB. */
const MAX_KEEPALIVE = 64_000;

/** The bytes of that allowance that are in use. It belongs to the page, and not to a store. */
let keptAlive = 0;

/** The error for a request that nobody waits for any more. */
export const cancelled = (): ReflorpError => fail('network', 'The request was cancelled.');

/** Whether a status says that all went well. */
export const isOk = ({ status }: Reply): boolean => status >= 200 && status < 300;

/** A value as a request's body: JSON, unless `fetch` has a format of its own for it. */
export const toBody = (value: unknown): BodyInit | undefined =>
  /^(FormData|URLSearchParams|Blob|File|ArrayBuffer|Uint8Array)$/.test(tagOf(value))
    ? (value as BodyInit)
    : JSON.stringify(value);

async function headersOf(
  { headers: shared }: RequestOptions,
  request: Outgoing,
): Promise<Record<string, string>> {
  const defaults = {
    accept: JSON_TYPE,
    ...(typeof request.body === 'string' && { 'content-type': JSON_TYPE }),
  };
  // `Headers` validates the app's headers, and lower-cases their names.
  let headers: Headers | undefined;
  for (const more of [typeof shared === 'function' ? await shared() : shared, request.headers]) {
    const pairs = more && Symbol.iterator in more ? more : Object.entries(more ?? {});
    for (const [name, value] of pairs) {
      if (value == null) continue;
      headers ??= new Headers();
      headers.set(name, value);
    }
  }
  // `fetch` sets a form's content type, which for `FormData` includes the boundary. A file also keeps its own type,
  // unless the headers name a type other than JSON.
  const hasOwnType = /^(FormData|URLSearchParams)$/.test(tagOf(request.body));
  const isJsonType = headers?.get('content-type')?.includes('json');
  if (hasOwnType || (typeof request.body === 'object' && isJsonType)) headers?.delete('content-type');
  if (request.contentType && !hasOwnType) headers?.set('content-type', request.contentType);
  return { ...defaults, ...Object.fromEntries(headers ?? []) };
}

/**
 * Whether a request was redirected. React Native's `fetch` follows every redirect, and only the reply's URL shows it.
 */
function wasRedirected({ redirected, status, url }: RawResponse['response'], asked: string): boolean {
  // The two URLs may differ in their origin, their query and their escapes.
  const barePath = (text: string): string =>
    text.replace(/^\w+:\/\/[^/]*|^[./]*(?=\/)|[?#].*/g, '').replace(/%..|[^\w/]/g, '');
  const hasMoved = (redirected as boolean | undefined) ?? (!!url && !barePath(url).endsWith(barePath(asked)));
  // A browser hides a redirect that it did not follow behind the status 0.
  return hasMoved || !status || (status > 300 && status < 400);
}

function toReply(
  raw: RawResponse,
  { method, url, takesText, isText, init }: Outgoing,
  manual: boolean,
): Reply {
  const { response, text, garbled, body } = raw;
  const { status, headers } = response;
  const reply = { status, headers, body, url: response.url || url };
  const refuse = (kind: 'http' | 'parse', problem: string, shown?: string): never => {
    throw fail(kind, `${method} ${url} ${problem}.`, { status: status || null, method, url, body: shown });
  };
  // Without CORS the status is always 0.
  if (manual && init?.mode !== 'no-cors' && wasRedirected(response, url)) {
    refuse('http', 'was redirected. Check for a trailing slash (dialect.trailingSlash) or a lapsed login');
  }
  if (garbled && isOk(reply))
    refuse('parse', 'answered with text that is not UTF-8. Make the server send UTF-8');
  if (isOk(reply) && isText?.(raw)) return { ...reply, body: text };
  // Trimming also drops a byte-order mark.
  const trimmed = text?.trim() ?? '';
  const content = isStatusName(trimmed) ? '' : trimmed;
  try {
    if (content) reply.body = JSON.parse(content);
  } catch (error) {
    // Text with markup is probably a login page, and text with a brace is probably JSON with a warning in front.
    if (takesText && isOk(reply) && !/^\[|[<{]/.test(content)) return { ...reply, body: content };
    const start = content.slice(0, 200);
    reply.body = start;
    const found = /^[[{]/.test(start)
      ? `broken JSON: ${messageOf(error)}`
      : `${start.startsWith('<') ? 'HTML' : 'text'} that is not JSON. Check baseUrl, the login and the dialect's suffix`;
    if (isOk(reply)) refuse('parse', `answered with ${found}`, start);
  }
  const { deep, rounded } = inspect(reply.body);
  if (deep) refuse('parse', `answered with JSON nested more than ${MAX_DEPTH} deep`);
  if (rounded && content) reply.body = parseExactly(content);
  return reply;
}

/** Sends a request and returns its reply, whatever the status. Rejects if no complete, readable reply arrives. */
export function exchange(request: Outgoing, options: RequestOptions, send?: Send): Promise<Reply> {
  const { method, url, body, signal } = request;
  const {
    cache,
    credentials,
    timeout = TIMEOUT,
    maxBytes = MAX_BYTES,
    redirect = method === 'GET' ? 'follow' : 'manual',
  } = options;
  const controller = new AbortController();
  const origin = { method, url };
  let reserved = 0;
  const fetchText: Send = async (_, init) => {
    const response = await (options.fetch ?? fetch)(url, init);
    const content = await readText(response, maxBytes);
    return { response, ...content, isTooLarge: !content };
  };

  const attempt = async (): Promise<Reply> => {
    const headers = await headersOf(options, request);
    if (signal?.aborted || controller.signal.aborted) throw cancelled();
    request.beforeSend?.(headers);
    const size = request.keepalive && typeof body === 'string' ? new Blob([body]).size : 0;
    if (keptAlive + size < MAX_KEEPALIVE) reserved = size;
    keptAlive += reserved;
    const init = {
      ...request.init,
      method,
      headers,
      body,
      redirect,
      signal: controller.signal,
      ...(cache && { cache }),
      ...(credentials && { credentials }),
      ...(reserved > 0 && { keepalive: true }),
    };
    const deliver = send ?? fetchText;
    const incoming = await (request.watch?.around(deliver) ?? deliver)(url, init).catch((error: unknown) => {
      throw fail('network', `${method} ${url} got no reply: ${messageOf(error)}`, origin);
    });
    if (incoming.isTooLarge) {
      // Otherwise the download would go on.
      controller.abort();
      const problem = `answered with more than ${maxBytes} bytes. Ask for less, or raise request.maxBytes`;
      throw fail('parse', `${method} ${url} ${problem}.`, { ...origin, status: incoming.response.status });
    }
    return toReply(incoming, request, redirect === 'manual');
  };

  // Reject directly on an abort or a timeout, since an app's own `fetch` or `headers` may ignore the signal.
  return new Promise((resolve, reject) => {
    const abort = (error: Error): void => {
      reject(error);
      controller.abort();
    };
    const onAbort = (): void => abort(cancelled());
    const onTimeout = (): void =>
      abort(fail('timeout', `${method} ${url} timed out after ${timeout} ms.`, origin));
    const stopTimer = timeout ? startTimer(onTimeout, timeout) : undefined;
    const cleanUp = (): void => {
      keptAlive -= reserved;
      reserved = 0;
      stopTimer?.();
      signal?.removeEventListener('abort', onAbort);
    };
    controller.signal.addEventListener('abort', cleanUp);
    if (method === 'GET') signal?.addEventListener('abort', onAbort);
    attempt().finally(cleanUp).then(resolve, reject);
  });
}
