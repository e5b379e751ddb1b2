// What the states of records and of lists share.
import type { Failure } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Result } from '../entities/result';
import type { Fields } from '../json/json';
import { refresh } from './methods';
import { parentId, value } from './properties/data';
import type { PromiseState } from './properties/promise-state';
import { dataPromise } from './properties/promises';
import {
  failure,
  fulfilled,
  loading,
  pending,
  reason,
  refreshing,
  rejected,
  settled,
} from './properties/status';
import { summaryOf } from './summary';
import { OBSERVER } from './symbols';
import type { Observed, Property } from './view';

/** A property that has been read from a state object, with its value. `next` links to the property read before it. */
interface Tracked {
  readonly property: unknown;
  readonly value: unknown;
  readonly next: Tracked | undefined;
}

const TRACKED: unique symbol = Symbol();

/**
 * Reads a property, and pins its value for this state object. A later change of the property gives a new state object.
 */
export function track<T>(state: State<unknown>, property: Property<T>): T {
  for (let each = state[TRACKED]; each; each = each.next)
    if (each.property === property) return each.value as T;
  const value = state[OBSERVER].select(property);
  state[TRACKED] = { property, value, next: state[TRACKED] };
  return value;
}

/** Whether any property that was read from a state object has changed since. */
export function hasChanged(state: State<unknown>): boolean {
  for (let each = state[TRACKED]; each; each = each.next) {
    if (state[OBSERVER].select(each.property as Property<unknown>) !== each.value) return true;
  }
  return false;
}

/** The server's data and how its loading goes. A component renders again only for the properties that it has read. */
export abstract class State<Value> {
  /** @internal */
  declare readonly [OBSERVER]: Observed;
  /** @internal */
  declare [TRACKED]: Tracked | undefined;

  /** @internal */
  constructor(observer: Observed) {
    this[OBSERVER] = observer;
    this[TRACKED] = undefined;
  }

  /** The server's data, or `null`. */
  get value(): Value {
    return track(this, value) as Value;
  }

  /** The first load is under way. With `load`, it is true from the first render. */
  get pending(): boolean {
    return track(this, pending);
  }

  /** A reload, a next page, a save or a delete is under way. */
  get refreshing(): boolean {
    return track(this, refreshing);
  }

  /** `pending` or `refreshing`. */
  get loading(): boolean {
    return track(this, loading);
  }

  /** There is a value, and the latest load did not fail. */
  get fulfilled(): boolean {
    return track(this, fulfilled);
  }

  /** The latest load failed or, in create mode, the latest save. The last `value` stays. */
  get rejected(): boolean {
    return track(this, rejected);
  }

  /** `fulfilled` or `rejected`. */
  get settled(): boolean {
    return track(this, settled);
  }

  /** The failure's message, or `null`. */
  get reason(): string | null {
    return track(this, reason);
  }

  /** The failure's message, or `false`. */
  get error(): string | false {
    return this.reason ?? false;
  }

  /** The failure as data, or `null`. */
  get failure(): Failure | null {
    return track(this, failure);
  }

  /** The value and the flags as a `PromiseState`. */
  get data(): PromiseState<Value> {
    return track(this, dataPromise) as PromiseState<Value>;
  }

  /**
   * Whether the entry is on the page at this moment, also when it is read from an old state object. It causes no render.
   * @example onUpdate: () => { if (note.mounted) navigate('/notes'); }
   */
  get mounted(): boolean {
    return this[OBSERVER].isOnPage;
  }

  /** The entity's name. */
  get entity(): string {
    return this[OBSERVER].committed.target.entity.name;
  }

  /** The parent's id, if the entry names one. */
  get parentId(): Id | undefined {
    return track(this, parentId);
  }

  /** The value, the flags and the draft's changes as they are now, with secrets masked. It subscribes to nothing. */
  toJSON(): Fields {
    return summaryOf(this[OBSERVER].rendered);
  }

  /** @internal What `console.log` shows in Node. */
  [Symbol.for('nodejs.util.inspect.custom')](): Fields {
    return this.toJSON();
  }

  /** Loads again, whatever `staleTime` says. It can be given straight to `onClick`. */
  get refresh(): (event?: unknown) => Promise<Result<Value>> {
    return this[OBSERVER].bind(refresh<Value>);
  }
}
