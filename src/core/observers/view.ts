// An entry as one render has asked for it. React may discard a render, so an observer has two views: its properties
// follow the rendered view, and its methods act on the committed view, which is the one on screen.
import type { Editor, Engine } from '../engine/engine';
import type { Entry } from '../engine/types/entry';
import type { Target } from '../entities/target';
import type { Send } from '../http/transport';
import { currentTarget } from '../ids/current';
import type { Prefetched } from '../loads/given/prefetched';
import type { Slice } from '../slice/slice';
import type { ValueCache } from './value-cache';

/** Computes one property of a state object. `former` is the property's previous value. */
export type Property<T> = (view: EntryView, former?: T) => T;

/** What one render asks for. */
export interface Asked {
  readonly target: Target;
  readonly entry: Entry;
  readonly prefetched?: Prefetched;
}

/** An entry's life on the page. */
export interface Presence {
  readonly isMounted: boolean;
  /** Whether the current mount has had its chance to start a load. */
  readonly hasStarted: boolean;
  /** Runs `cleanUp` when the entry unmounts, or now if it has. It replaces an earlier clean-up of that name. */
  atUnmount(name: string, cleanUp: () => void): void;
}

/** What differs for an entry that suspends. The Suspense hooks supply it, so that other apps do not bundle it. */
export interface Suspending {
  /** Whether the slice that the server has sent has the entry's data. */
  wasSent(observer: Observed): boolean;
  /** How old, in ms, the data may be for the entry's mount to skip its load. */
  graceOf(view: EntryView): number;
}

/** What properties, methods and state objects may ask of an observer. */
export interface Observed {
  readonly engine: Engine;
  readonly send: Send | undefined;
  readonly rendered: EntryView;
  readonly committed: EntryView;
  readonly isHydrating: boolean;
  /** It is set if a Suspense hook uses the observer. */
  readonly suspense: Suspending | undefined;
  /** The key of the list that `keepPrevious` shows while this entry's list loads. */
  readonly previousKey: string | undefined;
  readonly subscription: Presence;
  /** Whether its entry is on the page now. */
  readonly isOnPage: boolean;
  readonly valueCache: ValueCache;
  /** A property's present value, in the rendered view. An equal value keeps its reference. */
  select<T>(property: Property<T>): T;
  /** Binds a method to the committed view. The same method always gives the same function. */
  bind<Args extends unknown[], R>(method: (view: EntryView, ...args: Args) => R): (...args: Args) => R;

  /** Makes a state object for another target, which sends its requests through the same `send`. */
  stateOf(target: Target): object;
}

/** One of an observer's two views. */
export class EntryView implements Editor {
  readonly engine: Engine;
  readonly send: Send | undefined;

  constructor(
    readonly observer: Observed,
    public asked: Asked,
  ) {
    this.engine = observer.engine;
    this.send = observer.send;
  }

  /** The entry's target, with the real id once an optimistic row has been created or an alias has been resolved. */
  get target(): Target {
    return currentTarget(this.engine, this.asked.target, this.slice);
  }

  get key(): string {
    return this.target.key;
  }

  get entry(): Entry {
    return this.asked.entry;
  }

  /** The store's slice or, while hydrating, the slice that the server rendered. */
  get slice(): Slice {
    return this.sliceFor(this.observer.isHydrating);
  }

  sliceFor(isHydrating: boolean): Slice {
    const { slice, hydration = slice } = this.engine;
    const base = isHydrating ? hydration : slice;
    return this.asked.prefetched?.show(base, isHydrating) ?? base;
  }

  select<T>(property: Property<T>): T {
    return this.observer.select(property);
  }
}
