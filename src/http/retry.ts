// Repeats a request: once after a renewed login, and a read after a passing fault.
import type { Reply } from '../entities/dialect';
import { refusalOf } from '../entities/failure';
import type { Entity } from '../entities/registry';
import type { Connection, Login } from './connection';
import { type Outgoing, exchange } from './transport';

/** Past this, a `Retry-After` is better told to the user than waited for. */
const MAX_WAIT = 60_000;

function renew(login: Login, onUnauthorized: () => unknown): void {
  const end = (ok: boolean) => (): boolean => {
    login.ended = login.renewal;
    return ok;
  };
  login.renewal = Promise.resolve().then(onUnauthorized).then(end(true), end(false));
}

/** The ms that a reply asks us to wait, if it does. */
export function retryAfterOf(reply: Reply | undefined): number | undefined {
  const header = reply?.headers.get('retry-after') ?? '';
  const asked = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(asked) ? undefined : asked;
}

/** A browser's cache could undo a write, or outlast a logout. Some other runtimes refuse the option. */
const defaultCache = (): RequestCache | undefined =>
  typeof document === 'object' || 'importScripts' in globalThis ? 'no-cache' : undefined;

// Unlike the other timers this one holds a Node process: a script that awaits a load must not end silently.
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

/** The last reply to a request. `build` runs for each attempt, so that it sees a renewed token. */
export async function sendWithRetries(
  build: () => Outgoing,
  { request: options = {}, retry = 2 }: Entity['options'],
  { login, signal, send, keepalive }: Connection,
): Promise<Reply> {
  let attempt = 0;
  let isRenewed = false;
  for (;;) {
    const request = { ...build(), signal, keepalive };
    const mayRetry = (): boolean => request.method === 'GET' && attempt < retry && !signal.aborted;
    const known = login.ended;
    const cache = request.method === 'GET' ? (options.cache ?? defaultCache()) : undefined;
    const reply = await exchange(request, { ...options, cache }, send).catch((error: unknown) => {
      if (mayRetry() && refusalOf(error).failure.kind === 'network') return undefined;
      throw error;
    });
    if (reply?.status === 401 && options.onUnauthorized && !isRenewed && !signal.aborted) {
      // A 401 that was on its way during a renewal is answered by that renewal.
      if (login.renewal === known) renew(login, options.onUnauthorized);
      if (!(await login.renewal)) return reply;
      isRenewed = true;
      continue;
    }
    if (reply && !(mayRetry() && [408, 429, 502, 503, 504].includes(reply.status))) return reply;
    const delay = retryAfterOf(reply) ?? Math.min(200 * 2 ** attempt, MAX_WAIT);
    attempt++;
    if (reply && delay > MAX_WAIT) return reply;
    await sleep(delay, signal);
  }
}
