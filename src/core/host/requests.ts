// The requests that a plugin may make, apart from writes. All of them get the login, the logout and the devtools.
import { connectionFor } from '../engine/connection';
import { nextStamp } from '../engine/engine';
import type { Host } from '../engine/types/host';
import type { Attempt, Pager } from '../engine/types/load';
import type { Reply } from '../entities/dialect';
import type { Refusal } from '../entities/failure';
import type { Entity } from '../entities/registry';
import type { Target } from '../entities/target';
import type { Cause, Connection } from '../http/connection';
import { getPage, getRecord } from '../http/reads';
import type { RecordReply } from '../http/records';
import { sendWithRetries } from '../http/retry';
import type { Outgoing } from '../http/transport';
import { readPages } from '../loads/lists/pages';
import { type LoadOptions, load } from '../loads/loads';
import { reload } from '../loads/reloads';
import { runningAttempts, storeLoaded } from '../ordering/attempts';
import type { Loaded } from '../slice/actions';
import type { Paging } from '../slice/slice';
import { engineBehind } from './host';

/** Loads a target into the store. With `again`, it shares no request, and restores a record that was deleted. */
export function requestLoad(
  host: Host,
  target: Target,
  cause: Cause,
  options: Pick<LoadOptions, 'again' | 'isAwaited' | 'isQuiet' | 'send'>,
): Promise<Refusal | undefined> {
  return (options.again ? reload : load)(engineBehind(host), target, cause, options);
}

/** Reads a record without storing it. It throws if that fails. */
export const fetchRecord = (host: Host, target: Target, cause: Cause): Promise<RecordReply> =>
  getRecord(target, connectionFor(engineBehind(host), target, cause));

/** Reads a list's first page, or the page after those of `former`, without storing it. It throws if that fails. */
export function fetchPage(host: Host, list: Target, cause: Cause, former?: Paging): Promise<Loaded> {
  const connection = connectionFor(engineBehind(host), list, cause);
  const pager: Pager = {
    isRepeated: false,
    getPage: (page) => getPage(list, page, connection),
    countCreates: () => 0,
  };
  const more = former !== undefined;
  return readPages(list, former, { more, isPartial: more }, pager);
}

/** Sends a request that belongs to a write but is not the write itself, such as an upload. */
export function sendBeside(
  connection: Connection,
  build: () => Outgoing,
  options: Entity['options'],
): Promise<Reply> {
  const watch = connection.trace?.watch();
  return sendWithRetries(build, options, connection, watch).finally(watch?.end);
}

/**
 * Awaits a request that has just started, and stores the related data that was `found` in its reply. That data counts as
 * read now, even in the reply to a write. Only the written record itself is known to be current when a reply arrives.
 */
export async function storeRelated<T>(
  host: Host,
  request: Promise<T>,
  signal: AbortSignal,
  found: () => Loaded[],
): Promise<T> {
  const engine = engineBehind(host);
  const attempt: Attempt = { stamp: nextStamp(engine), newer: [] };
  const attempts = runningAttempts(engine);
  attempts.add(attempt);
  const value = await request.finally(() => attempts.delete(attempt));
  if (!signal.aborted) for (const loaded of found()) storeLoaded(engine, loaded, attempt);
  return value;
}
