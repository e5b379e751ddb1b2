// The loads that Suspense hooks have started. Their data has to wait for a component that has not mounted yet.
import type { Engine } from '../engine/engine';
import { untilDisposed } from '../engine/lifetime';
import { perKey } from '../engine/session';
import type { Refusal } from '../entities/failure';
import { startTimer } from '../helpers/timers';
import { keepCommitted, release } from './collecting';

/** How long data that a Suspense hook has loaded waits for its component to mount. */
export const SUSPENSE_GRACE = 5000;

/** A load that a Suspense hook has started. */
export interface Suspension {
  promise?: Promise<void>;
  refusal?: Refusal;
  /** How many loads have failed in a row. */
  failures: number;
  /** Stops keeping its data from being collected. */
  stopKeeping?: () => void;
}

/** A session's suspensions, by the key that their entry has asked for. A load may reveal another id. */
export const suspensionsOf = perKey<Suspension>('suspensions');

/** Keeps the data that a suspension has loaded until its component mounts, and for `SUSPENSE_GRACE` at most. */
export function keepForMount(engine: Engine, suspension: Suspension, key: string, askedKey: string): void {
  // A server mounts nothing, and collects nothing.
  if (typeof window === 'undefined') return;
  suspension.stopKeeping?.();
  const stopKeeping = keepCommitted(engine, { key });
  const stopTimer = startTimer(() => suspension.stopKeeping?.(), SUSPENSE_GRACE);
  suspension.stopKeeping = untilDisposed(engine, () => {
    stopTimer();
    stopKeeping();
    release(engine, key);
    release(engine, askedKey);
  });
}
