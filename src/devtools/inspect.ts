// The public way to hear a client's events.
import { hostOf } from '../core/host';
import type { InspectorEvent } from './events';
import { recorderOf } from './recording/recorder';

/**
 * Calls `listener` for each request, reply, checked save and skipped request of a client. Returns a function that stops.
 * @example const stop = inspect(client, (event) => console.debug(event))
 */
export function inspect(
  client: { readonly store: object; readonly dehydrate: () => unknown },
  listener: (event: InspectorEvent) => void,
): () => void {
  const host = hostOf(client);
  if (!host || typeof listener !== 'function')
    throw new TypeError('inspect takes a client, from useClient() or createClient(), and a function.');
  return recorderOf(host).listen((event) => listener(event));
}
