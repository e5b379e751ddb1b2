// What the core tells the devtools. Without them there is no tracer, and nothing is recorded.
import type { Target } from '../entities/target';
import type { Cause, Trace } from '../http/connection';
import type { Load } from './types/load';

/** Why a request was not made. */
export type SkipReason = 'fresh' | 'shared' | 'idle' | 'deleted' | 'unchanged';

/** Hears of one engine's loads and writes. */
export interface Tracer {
  /** A load was asked for. It may have to wait before it gets its connection. */
  queued(load: Load): void;
  /** A load or a write has got its connection. `signal` tells which load it is. */
  trace(target: Target, cause: Cause, signal: AbortSignal): Trace;
  skipped(target: Target, reason: SkipReason): void;
}

/** In development, an error from the first render of each entry. Its stack names the component. */
export const callers = /* @__PURE__ */ new WeakMap<object, Error>();

/** Notes which component an entry belongs to. */
export function noteCaller(owner: object): void {
  if (!callers.has(owner)) callers.set(owner, new Error());
}
