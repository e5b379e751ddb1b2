// Sends a large body. The request reports its progress, can be cancelled, and times out only when it stalls.
import type { RequestOptions } from '../core/entities/configuration';
import { fail, refusalOf } from '../core/entities/failure';
import { startTimer } from '../core/helpers/timers';
import { type Sender, notifyEntries } from '../core/host';
import { TIMEOUT, cancelled } from '../core/http/transport';
import { scan } from '../core/slice/table';
import { abort, transferOf } from './support';
import { fetchByXhr } from './xhr';

/** The slowest connection to allow for, in bytes per ms. It extends the timeout when progress cannot be observed. */
const SLOWEST = 10;

/** Runs a step of a save, and rejects as soon as the save's transfer is aborted. A logout aborts the transfer too. */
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

/**
 * A request body's size in bytes. `share` converts the fraction of this body that is sent into the whole save's
 * progress.
 */
interface Body {
  size: number;
  share: (fraction: number) => number;
}

/** Calls `request` with a copy of `options` that adds progress, cancelling and the timeout for a stalled upload. */
export async function sendBody<T>(
  sender: Sender,
  options: RequestOptions,
  { size, share }: Body,
  request: (options: RequestOptions, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { host, connection } = sender;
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
    for (const { key } of scan(host.slice.writes)) notifyEntries(host, key);
  };
  const send: RequestOptions['fetch'] = (url, init) =>
    hasProgress ? fetchByXhr(url, init, signal, onProgress) : (own ?? fetch)(url, { ...init, signal });

  onProgress(0);
  try {
    return await request({ ...options, timeout: 0, fetch: send }, signal);
  } catch (error) {
    const { failure, fieldErrors } = refusalOf(error);
    throw failure.status === 413
      ? fail('http', 'The file is too large.', { ...failure, code: 'uploadTooLarge' }, fieldErrors)
      : error;
  } finally {
    stopTimer?.();
  }
}
