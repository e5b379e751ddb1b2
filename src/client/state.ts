// What the states of records and of lists share.
import type { Failure } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Result } from './entry';
import * as facets from './facets';
import { refresh } from './methods';
import type { Observer } from './observer';
import type { PromiseState } from './promise-state';
import { OBSERVER } from './symbols';

/** Where a state object keeps what has been read from it. */
export const PINS: unique symbol = Symbol();

/** A property of a state: what it was when it was first read. */
export function read<T>(state: State<unknown>, facet: facets.Facet<T>): T {
  const pins = state[PINS] as Map<unknown, unknown>;
  if (!pins.has(facet)) pins.set(facet, state[OBSERVER].select(facet));
  return pins.get(facet) as T;
}

/** The server's data and how its loading goes. A component renders again only for the properties that it has read. */
export abstract class State<Value> {
  /** @internal */
  declare readonly [OBSERVER]: Observer;
  /** @internal */
  declare readonly [PINS]: Map<facets.Facet<unknown>, unknown>;

  /** @internal */
  constructor(observer: Observer) {
    this[OBSERVER] = observer;
    this[PINS] = new Map();
  }

  /** The server's data, or `null`. */
  get value(): Value {
    return read(this, facets.value) as Value;
  }

  /** The first load is under way. With `load`, it is true from the first render. */
  get pending(): boolean {
    return read(this, facets.pending);
  }

  /** A reload, a next page, a save or a delete is under way. */
  get refreshing(): boolean {
    return read(this, facets.refreshing);
  }

  /** `pending` or `refreshing`. */
  get loading(): boolean {
    return read(this, facets.loading);
  }

  /** There is a value, and the latest load did not fail. */
  get fulfilled(): boolean {
    return read(this, facets.fulfilled);
  }

  /** The latest load failed or, in create mode, the latest save. The last `value` stays. */
  get rejected(): boolean {
    return read(this, facets.rejected);
  }

  /** `fulfilled` or `rejected`. */
  get settled(): boolean {
    return read(this, facets.settled);
  }

  /** The failure's message, or `null`. */
  get reason(): string | null {
    return read(this, facets.reason);
  }

  /** The failure's message, or `false`. */
  get error(): string | false {
    return this.reason ?? false;
  }

  /** The failure as data, or `null`. */
  get failure(): Failure | null {
    return read(this, facets.failure);
  }

  /** The value and the flags as a `PromiseState`. */
  get data(): PromiseState<Value> {
    return read(this, facets.data) as PromiseState<Value>;
  }

  /** The entity's name. */
  get entity(): string {
    return this[OBSERVER].target.entity.name;
  }

  /** The parent's id, if the entry names one. */
  get parentId(): Id | undefined {
    return this[OBSERVER].target.parent?.id;
  }

  /** Loads again, whatever `staleTime` says. It can be given straight to `onClick`. */
  get refresh(): (event?: unknown) => Promise<Result<Value>> {
    return this[OBSERVER].bind(refresh<Value>);
  }
}
