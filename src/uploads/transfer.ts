// Sends a large body: it tells of its progress, can be cancelled, and times out only once it stalls.
import { notifyReaders } from '../engine/readers';
import type { Sender } from '../engine/uploads';
import type { RequestOptions } from '../entities/configuration';
import { fail, refusalOf } from '../entities/failure';
import { startTimer } from '../http/timers';
import { TIMEOUT, cancelled } from '../http/transport';
import { scan } from '../store/table';
import { abort, transferOf } from './support';
import { fetchByXhr } from './xhr';

/** Where no progress can be seen, a connection of this many bytes a millisecond still gets through. */
const SLOWEST = 10;

/** Runs a part of a save, which fails as soon as its transfer is aborted. A logout does that too. */
export function abortable<T>(sender: Sender, run: (signal: AbortSignal) => T | Promise<T>): Promise<T> {
  const transfer = transferOf(sender);
  const { signal } = transfer.controller;
  const logout = sender.connection.signal;
  const onLogout = (): void => abort(transfer, cancelled());
  logout.addEventListener('abort', onLogout);
  return new Promise<T>((resolve, reject) => {
    if (transfer.error) throw transfer.error;
    signal.addEventListener('abort', () => reject(transfer.error ?? cancelled()));
    Promise.resolve(run(signal)).then(resolve, reject);
  }).finally(() => logout.removeEventListener('abort', onLogout));
}

/** A body of some size. `share` says how far the whole save is once a fraction of the body has gone. */
interface Body {
  size: number;
  share: (fraction: number) => number;
}

/** Has `request` send a body, with the options that it is given in the place of `options`. */
export async function sendBody<T>(
  sender: Sender,
  options: RequestOptions,
  { size, share }: Body,
  request: (options: RequestOptions, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { engine, connection } = sender;
  const { timeout = TIMEOUT, fetch: own, credentials } = options;
  const transfer = transferOf(sender);
  const { signal } = transfer.controller;
  // XMLHttpRequest cannot leave out the page's own cookies.
  const hasProgress =
    typeof XMLHttpRequest === 'function' && !own && !connection.send && credentials !== 'omit';
  const patience = hasProgress ? timeout : timeout + Math.floor(size / SLOWEST);
  let stopTimer: (() => void) | undefined;
  const onProgress = (fraction: number): void => {
    stopTimer?.();
    if (timeout)
      stopTimer = startTimer(
        () => abort(transfer, fail('timeout', `The upload timed out after ${patience} ms.`)),
        patience,
      );
    if (!hasProgress) return;
    transfer.progress = Math.max(transfer.progress ?? 0, share(fraction));
    for (const { key } of scan(engine.slice.writes)) notifyReaders(engine, key);
  };
  const send: RequestOptions['fetch'] = (url, init) =>
    hasProgress ? fetchByXhr(url, init, signal, onProgress) : (own ?? fetch)(url, { ...init, signal });

  onProgress(0);
  try {
    return await request({ ...options, timeout: 0, fetch: send }, signal);
  } catch (error) {
    const { failure, fieldErrors } = refusalOf(error);
    throw failure.status === 413 ? fail('http', 'The file is too large.', failure, fieldErrors) : error;
  } finally {
    stopTimer?.();
  }
}
