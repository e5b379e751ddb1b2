// What the slice does not say about how a record has arrived.
import { type InSession, perKey } from './session';

const wholeKeys = perKey<true>('whole');

/** The keys that come from storage, and that nothing has confirmed since. Only `host/restored.ts` changes them. */
export const restoredKeys = perKey<true>('restored');

/** Notes that a record is whole although no request has loaded it: this client has created it, or it is `initialData`. */
export const markWhole = (engine: InSession, key: string): void => void wholeKeys(engine).set(key, true);

/** Whether {@link markWhole} has noted a key, and no load has come since. */
export const isWholeUnloaded = (engine: InSession, key: string): boolean => wholeKeys(engine).has(key);

/** Notes that a request has loaded a key. */
export const markLoaded = (engine: InSession, key: string): void => void wholeKeys(engine).delete(key);
