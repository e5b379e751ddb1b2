// Data from storage may be days old. It stays marked until a load or the page's own data has taken its place.
import { type Engine, perEngine } from '../engine/engine';
import { addHooks } from '../engine/hooks';
import { restoredKeys } from '../engine/origins';
import { notifyReaders } from '../engine/readers';
import { readInitialData } from '../loads/given/initial-data';
import { storeLoaded } from '../ordering/attempts';
import { rowKeysOf } from '../slice/paging';
import { isMissing } from '../slice/selectors';
import { type Keyed, find } from '../slice/table';

/** Attaches the hooks that take the marks away. An engine that never has data from storage does without them. */
const followRestored = perEngine('restored', (engine) =>
  addHooks(engine, {
    onEntryStart(target, { initialData }) {
      if (!initialData || !restoredKeys(engine).delete(target.key)) return;
      for (const loaded of readInitialData(engine, target, initialData)) storeLoaded(engine, loaded);
    },
    afterLoad({ key }, refusal) {
      const restored = restoredKeys(engine);
      if (refusal || !restored.size) return;
      // A restored draft may be waiting for this to be autosaved, even if the data is the same.
      for (const each of [key, ...rowKeysOf(find(engine.slice.lists, key) ?? { key })])
        if (restored.delete(each) && find(engine.slice.drafts, each)) notifyReaders(engine, each);
    },
  }),
);

/** Marks the keys that the store lacks, and is about to get from storage. */
export function markRestored(engine: Engine, items: readonly Keyed[]): void {
  followRestored(engine);
  for (const { key } of items) if (isMissing(engine.slice, key)) restoredKeys(engine).set(key, true);
}
