// What an entry asks of the `Hydrate` above it.
import type { Slice } from '../../slice/slice';

/** The data that the server has loaded for a page. */
export interface Prefetched {
  /** Returns the slice with the page's data merged in. A render reads this, since it must not change the store. */
  show(slice: Slice, isHydrating: boolean): Slice;
  /** Whether the page's data has this key, so that an entry which mounts now may skip its load. */
  covers(key: string): boolean;
}
