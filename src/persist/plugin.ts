// The plugin, as an app hands it over.
import type { Host } from '../core/engine/engine';
import { assertOption } from '../core/entities/options';
import type { Plugin } from '../core/entities/plugin';
import { didYouMean } from '../core/helpers/suggest';
import { type PersistOptions, type PersistPlugin, checkPersistOptions } from './options';
import { isOnServer, watcherOf } from './user-watcher';

/**
 * Keeps drafts, records and lists in IndexedDB, so that they survive a reload, and shows saves in the user's other tabs.
 * @example plugins: [persist({ user: () => session.userId })]
 */
export function persist(options: PersistOptions): Plugin {
  checkPersistOptions(options);
  const start = (host: Host): (() => void) => {
    const { entities } = host.engine;
    // A misspelt name would store the very data that was meant to stay off the disk.
    for (const name of options.exclude ?? [])
      assertOption(
        entities.has(name),
        `persist excludes "${name}", which is no entity.${didYouMean(name, [...entities.keys()])}`,
      );
    return isOnServer() ? () => undefined : watcherOf(host, options).start(host);
  };
  const plugin: PersistPlugin = { name: 'persist', options, start };
  return plugin;
}
