// What the slice does not say about how a record has arrived.
import { type Keyed, find } from '../slice/table';
import type { Engine } from './engine';
import { notifyReaders } from './readers';
import { type InSession, perKey } from './session';

const wholeKeys = perKey<true>('whole');
const restoredKeys = perKey<true>('restored');

/** Notes that a record is whole although no request has loaded it: this client has created it, or it is `initialData`. */
export const markWhole = (engine: InSession, key: string): void => void wholeKeys(engine).set(key, true);

/** Whether {@link markWhole} has noted a key, and no load has come since. */
export const isWholeUnloaded = (engine: InSession, key: string): boolean => wholeKeys(engine).has(key);

/** Notes that a record or a list comes from storage, and may be days old. */
export const markRestored = (engine: InSession, key: string): void =>
  void restoredKeys(engine).set(key, true);

/** Whether a key comes from storage, and nothing has confirmed it since. */
export const isRestored = (engine: InSession, key: string): boolean => restoredKeys(engine).has(key);

/** Notes that the server has given a key's data, and that of its rows. */
export function markLoaded(engine: Engine, key: string, rows: readonly Keyed[]): void {
  const restored = restoredKeys(engine);
  wholeKeys(engine).delete(key);
  // A restored draft may be waiting for this to be autosaved, even if the data is the same.
  for (const each of restored.size ? [{ key }, ...rows] : [])
    if (restored.delete(each.key) && find(engine.slice.drafts, each.key)) notifyReaders(engine, each.key);
}
