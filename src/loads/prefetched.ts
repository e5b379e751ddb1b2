// What an entry asks of the `Hydrate` above it.
import type { Slice } from '../store/slice';

/** The data that a page has brought from the server. */
export interface Prefetched {
  /** A slice with that data. A render reads this, since it must not change the store. */
  show(slice: Slice, isHydrating: boolean): Slice;
  /** Whether that data stands in for the load of an entry that mounts now. */
  covers(key: string): boolean;
}
