// What an entry asks of the `Hydrate` above it.
import type { Slice } from '../../slice/slice';

/** The data that the server has loaded for a page. */
export interface Prefetched {
  /** Returns the slice with the page's data merged in. A render reads this, since it must not change the store. */
  show(slice: Slice, isHydrating: boolean): Slice;
  /** How old, in ms, a key's data may be for an entry that mounts now to skip its load. It is 0 for other keys than the page's. */
  graceOf(key: string): number;
}
