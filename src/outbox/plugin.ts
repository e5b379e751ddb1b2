// The plugin, as an app hands it over.
import type { Host } from '../core/engine/engine';
import type { Plugin } from '../core/entities/plugin';
import { isOnServer, watcherOf } from '../persist/user-watcher';
import { attachOutbox } from './hooks';
import { type OutboxOptions, checkAgainst, checkOutboxOptions } from './options';

/**
 * Stores the writes that cannot reach the server, and sends them when it is back. It needs `persist`.
 * @example plugins: [persist({ user }), outbox({ entities: ['note', 'board'] })]
 */
export function outbox(options: OutboxOptions): Plugin {
  checkOutboxOptions(options);
  const start = (host: Host): (() => void) => {
    const persisted = checkAgainst(host, options);
    if (!isOnServer()) attachOutbox(host.engine, watcherOf(host, persisted), options);
    // The outbox runs for as long as `persist` keeps a user's data.
    return () => undefined;
  };
  return { name: 'outbox', start };
}
