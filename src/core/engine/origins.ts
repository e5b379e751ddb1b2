// What the slice does not say about how a record has arrived.
import { perKey } from './session';

/**
 * Marks the records that no request has loaded yet, but that are whole all the same. A record is `created` by this
 * client, or `given` as `initialData`.
 */
export const unloadedOrigins = perKey<'created' | 'given'>('origins');

/** Marks the records and lists that come from storage, and that no load has confirmed since. They may be days old. */
export const recalledKeys = perKey<true>('recalled');
