// Retries requests: any request once after the login is renewed, and a read after a temporary failure.
import type { Reply } from '../entities/dialect';
import { refusalOf } from '../entities/failure';
import type { Entity } from '../entities/registry';
import type { Connection, Renewal, Watch } from './connection';
import { type Outgoing, exchange } from './transport';

/** The longest wait in ms. If `Retry-After` asks for more, the failure is reported to the user instead. */
const MAX_WAIT = 60_000;

function renew({ login, renewLogin }: Connection, onUnauthorized: () => unknown): void {
  const end = (renewal: Renewal): Renewal => {
    login.ended = login.renewal;
    return renewal;
  };
  const renewing =
    renewLogin(onUnauthorized) ??
    Promise.resolve()
      .then(onUnauthorized)
      .then((): Renewal => 'renewed');
  login.renewal = renewing.then(end, () => end('failed'));
}

/** The ms that a reply asks us to wait, if it does. */
export function retryAfterOf(reply: Reply | undefined): number | undefined {
  const header = reply?.headers.get('retry-after') ?? '';
  const asked = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(asked) ? undefined : asked;
}

/** A browser's cache could return data from before a write or a logout. Some other runtimes reject the option. */
const defaultCache = (): RequestCache | undefined =>
  typeof document === 'object' || 'importScripts' in globalThis ? 'no-cache' : undefined;

// Unlike the other timers, this timer keeps Node alive: a script that awaits a load must not exit silently.
const sleep = (delay: number, signal: AbortSignal): Promise<void> =>
  new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, delay);
    signal.addEventListener('abort', finish);
  });

/** Sends a request with retries, and returns the last reply. `build` runs for each attempt, to pick up a new token. */
export async function sendWithRetries(
  build: () => Outgoing,
  { request: options = {}, retry = 2 }: Entity['options'],
  connection: Connection,
  watch: Watch | undefined,
): Promise<Reply> {
  const { login, signal, send, keepalive, beforeSend } = connection;
  let attempt = 0;
  let isRenewed = false;
  for (;;) {
    const request = { ...build(), signal, keepalive, beforeSend, watch };
    const mayRetry = (): boolean => request.method === 'GET' && attempt < retry && !signal.aborted;
    const known = login.ended;
    const cache = request.method === 'GET' ? (options.cache ?? defaultCache()) : undefined;
    const reply = await exchange(request, { ...options, cache }, send).catch((error: unknown) => {
      if (mayRetry() && refusalOf(error).failure.kind === 'network') return undefined;
      throw error;
    });
    if (reply?.status === 401 && options.onUnauthorized && !isRenewed && !signal.aborted) {
      watch?.end();
      // If a renewal was running or has started since this request was sent, reuse it and do not start another.
      if (login.renewal === known) renew(connection, options.onUnauthorized);
      const renewal = await login.renewal;
      if (renewal === 'failed') return reply;
      isRenewed = renewal === 'renewed';
      continue;
    }
    if (reply && !(mayRetry() && [408, 429, 502, 503, 504].includes(reply.status))) return reply;
    const delay = retryAfterOf(reply) ?? Math.min(200 * 2 ** attempt, MAX_WAIT);
    attempt++;
    if (reply && delay > MAX_WAIT) return reply;
    watch?.end();
    await sleep(delay, signal);
  }
}
