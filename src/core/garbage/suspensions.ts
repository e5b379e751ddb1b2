// The loads that Suspense hooks have started. Their data has to wait for a component that has not mounted yet.
import { perKey } from '../engine/session';
import type { Refusal } from '../entities/failure';

/** How long data that a Suspense hook has loaded waits for its component to mount. */
export const SUSPENSE_GRACE = 5000;

/** A load that a Suspense hook has started. */
export interface Suspension {
  promise?: Promise<void>;
  refusal?: Refusal;
  /** How many loads have failed in a row. */
  failures: number;
}

/** A session's suspensions, by key. */
export const suspensionsOf = perKey<Suspension>('suspensions');
