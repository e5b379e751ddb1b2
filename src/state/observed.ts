// What properties, methods and state objects may ask of an observer. They change nothing of it.
import type { Engine } from '../engine/engine';
import type { Entry } from '../engine/entry';
import type { Prefetched } from '../engine/prefetch';
import type { Target } from '../entities/target';
import type { Send } from '../http/transport';
import type { Slice } from '../store/slice';
import type { ValueCache } from './value-cache';

/** Works out one thing that a state object can be asked. `former` is what it gave last. */
export type Property<T> = (observed: Observed, former?: T) => T;

/** What one render asks for. */
export interface Asked {
  readonly target: Target;
  readonly entry: Entry;
  readonly prefetched?: Prefetched;
}

/** An observer, from the outside. A property sees what the latest render asks for, and all else the one on screen. */
export interface Observed {
  readonly engine: Engine;
  /** With its real id, once an optimistic row has one or an alias is known. */
  readonly target: Target;
  readonly key: string;
  readonly entry: Entry;
  readonly prefetched: Prefetched | undefined;
  readonly send: Send | undefined;
  /** The store's slice or, while hydrating, the one that the server rendered. */
  readonly slice: Slice;
  readonly isHydrating: boolean;
  /** Whether a Suspense hook uses it. */
  readonly suspends: boolean;
  /** The list that `keepPrevious` shows meanwhile. */
  readonly previousKey: string | undefined;
  readonly isMounted: boolean;
  /** Whether its mount has had the chance to load. */
  readonly hasStarted: boolean;
  readonly valueCache: ValueCache;
  /** A property's present value. An equal one keeps its reference. */
  select<T>(property: Property<T>): T;
  /** A method bound to this observer, always the same function. */
  bind<Args extends unknown[], R>(method: (observed: Observed, ...args: Args) => R): (...args: Args) => R;
  /** Runs `cleanUp` when the entry unmounts, or now if it has. It replaces an earlier one of that name. */
  atUnmount(name: string, cleanUp: () => void): void;
  /** The state object of another target, whose requests go the same way. */
  stateOf(target: Target): object;
}
