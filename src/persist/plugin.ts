// The plugin, as an app hands it over.
import { assertOption } from '../core/entities/options';
import type { Plugin } from '../core/entities/plugin';
import { isOnServer } from '../core/helpers/runtime';
import { didYouMean } from '../core/helpers/suggest';
import { definePlugin } from '../core/host';
import { type PersistOptions, checkPersistOptions } from './options';
import { watcherOf } from './user-watcher';

const plugin = /* @__PURE__ */ definePlugin<PersistOptions>({
  name: 'persist',
  check({ entities }, { exclude = [] }) {
    // A misspelt name would store the very data that was meant to stay off the disk.
    for (const name of exclude)
      assertOption(
        entities.has(name),
        `persist excludes "${name}", which is no entity.${didYouMean(name, [...entities.keys()])}`,
      );
  },
  start(host, options, configuration) {
    if (isOnServer()) return { hooks: {} };
    const watcher = watcherOf(host);
    watcher.start({ options, configuration });
    return {
      hooks: {
        onEntryStart: (target, entry) => watcher.current()?.onEntryStart(target, entry),
        onLoadFailure: (target) => watcher.current()?.onLoadFailure(target),
        afterLoad: (target, refusal) => watcher.current()?.afterLoad(target, refusal),
        afterWrite: (written) => watcher.current()?.sharing.afterWrite(written),
        afterInvalidate: (target) => watcher.current()?.sharing.afterInvalidate(target),
        holdsAutosave: () => watcher.isHeld(),
        renewLogin: (onUnauthorized) => watcher.persistence?.renewLogin(onUnauthorized),
      },
      stop: () => watcher.stop(),
    };
  },
});

/**
 * Keeps drafts, records and lists in IndexedDB, so that they survive a reload, and shows saves in the user's other tabs.
 * @example plugins: [persist({ user: () => session.userId })]
 */
export function persist(options: PersistOptions): Plugin {
  checkPersistOptions(options);
  return plugin(options);
}
