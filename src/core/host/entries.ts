// Keeps the mounted entries, and the garbage collection, informed of what the slice does not show.
import { dependentsOf, notifyReaders } from '../engine/readers';
import type { Host } from '../engine/types/host';
import { release } from '../garbage/collecting';
import { addAt } from '../helpers/sets';
import { engineBehind } from './host';

/** Has a key's entries work out their properties again. */
export const notifyEntries = (host: Host, key: string): void => notifyReaders(engineBehind(host), key);

/** From now on, has the entries of `owner` notified whenever `key` changes. */
export const notifyOwnerOf = (host: Host, key: string, owner: string): void =>
  addAt(dependentsOf(engineBehind(host)), key, owner);

/** Starts a key's `gcTime`, although the slice may have nothing for it. */
export const allowCollection = (host: Host, key: string): void => release(engineBehind(host), key);
