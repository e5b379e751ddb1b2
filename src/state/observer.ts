// One entry's view of the store. It makes a new state object only when something read from the last one has changed.
import { currentTarget } from '../engine/aliases';
import type { Engine } from '../engine/engine';
import type { Entry } from '../engine/entry';
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import type { Send } from '../http/transport';
import { equal } from '../paths/json';
import type { Slice } from '../store/slice';
import { find } from '../store/table';
import { EntityListState } from './entity-list-state';
import { EntityState } from './entity-state';
import { type FormLink, type FormSource, createFormLink } from './form-link';
import type { Observed, Property } from './observed';
import { shownKey } from './properties/data';
import { type State, hasChanged, track } from './state';
import { Subscription, checkAutosave } from './subscription';
import { ValueCache } from './value-cache';

/** What is fixed for an observer's life. */
export interface ObserverOptions extends Partial<Pick<Observed, 'send' | 'suspends' | 'previousKey'>> {
  /** Leaves loading to another observer of its target. */
  isPassive?: boolean;
}

/** A property as it was last worked out. `given` is what it gave, and `value` the first that was equal to that. */
interface Memo {
  version: number;
  given: unknown;
  value: unknown;
}

const keyProperty: Property<string> = ({ key }) => key;

/** The list that `keepPrevious` shows while `target` loads: the one on screen, if it has the same parent. */
export function previousKeyOf(
  former: Observed | undefined,
  engine: Engine,
  target: Target,
  entry: Entry,
): string | undefined {
  if (!entry.keepPrevious || target.idle || former?.engine !== engine) return undefined;
  const isSibling =
    former.target.entity === target.entity &&
    former.target.parent?.key === currentTarget(engine, target).parent?.key;
  return isSibling ? shownKey(former) : undefined;
}

/** Watches one target for one component. */
export class Observer implements FormSource {
  readonly engine: Engine;
  readonly send: Send | undefined;
  readonly suspends: boolean;
  readonly previousKey: string | undefined;

  readonly #subscription: Subscription;
  readonly #memos = new Map<unknown, Memo>();
  #target: Target;
  #entry: Entry;
  #isHydrating = false;
  /** Counts its own changes, as `engine.version` counts the store's. */
  #ownVersion = 0;
  #subscribe = this.#newSubscribe();
  #state: State<unknown> | undefined;
  #stateVersion: number | undefined;
  #methods: Map<unknown, unknown> | undefined;
  #link: FormLink | undefined;
  #valueCache: ValueCache | undefined;

  constructor(engine: Engine, target: Target, entry: Entry, options: ObserverOptions = {}) {
    this.engine = engine;
    this.send = options.send;
    this.suspends = options.suspends ?? false;
    this.previousKey = options.previousKey;
    this.#target = target;
    this.#entry = entry;
    this.#subscription = new Subscription(this, options.isPassive ?? false);
  }

  get target(): Target {
    return currentTarget(this.engine, this.#target, this.slice);
  }

  get key(): string {
    return this.target.key;
  }

  get entry(): Entry {
    return this.#entry;
  }

  get slice(): Slice {
    return this.#isHydrating ? (this.engine.hydration ?? this.engine.slice) : this.engine.slice;
  }

  get isHydrating(): boolean {
    return this.#isHydrating;
  }

  get isMounted(): boolean {
    return this.#subscription.isMounted;
  }

  get hasStarted(): boolean {
    return this.#subscription.hasStarted;
  }

  get valueCache(): ValueCache {
    this.#valueCache ??= new ValueCache();
    return this.#valueCache;
  }

  /** For `useSyncExternalStore`. It is another function after a change that calls for a new mount. */
  get subscribe(): (notify: () => void) => () => void {
    return this.#subscribe;
  }

  /** What forms bind to. */
  get link(): FormLink {
    this.#link ??= createFormLink(this);
    return this.#link;
  }

  /** The present state object. */
  readonly snapshot = (): State<unknown> => this.#currentState(false);

  /** The state object that the server rendered. */
  readonly serverSnapshot = (): State<unknown> => this.#currentState(true);

  /** Takes a render's entry, which means the same target. */
  update(target: Target, entry: Entry): void {
    const former = this.#entry;
    const switchesLoad = Boolean(entry.load) !== Boolean(former.load);
    if (switchesLoad) this.#subscription.restart();
    const switchesAutosave = entry.autosave !== former.autosave;
    if (switchesAutosave) checkAutosave(target, entry);
    if (
      switchesLoad ||
      switchesAutosave ||
      entry.poll !== former.poll ||
      !equal(entry.include, former.include)
    )
      this.#subscribe = this.#newSubscribe();
    if (switchesLoad || entry.then !== former.then || !equal(entry.defaults, former.defaults))
      this.#ownVersion++;
    this.#target = target;
    this.#entry = entry;
  }

  /** Loads without a mount, if the entry asks for it and the data is stale. */
  start(): Promise<Refusal | undefined> | undefined {
    this.#ownVersion++;
    return this.#subscription.start();
  }

  /** Switches between the store and what the server rendered. */
  setHydrating(isWanted: boolean): void {
    const { hydration, slice } = this.engine;
    // What a streamed page loaded after it sent the slice is not in it, and must not be waited for there.
    const { records, lists } = hydration ?? slice;
    const isHydrating = isWanted && !(this.suspends && !find(records, this.key) && !find(lists, this.key));
    if (isHydrating !== this.#isHydrating) this.#ownVersion++;
    this.#isHydrating = isHydrating;
  }

  select<T>(property: Property<T>): T {
    const version = this.engine.version + this.#ownVersion;
    const memo = this.#memos.get(property);
    const former = memo?.value as T;
    if (memo?.version === version) return former;
    const given = property(this, former);
    const value = memo && (given === memo.given || equal(former, given)) ? former : given;
    this.#memos.set(property, { version, given, value });
    return value;
  }

  bind<Args extends unknown[], R>(method: (observed: Observed, ...args: Args) => R): (...args: Args) => R {
    this.#methods ??= new Map();
    if (!this.#methods.has(method)) this.#methods.set(method, (...args: Args) => method(this, ...args));
    return this.#methods.get(method) as (...args: Args) => R;
  }

  /** Whether a render's target is the one that it watches. */
  watches(target: Target): boolean {
    const [own, other] = [this.target, currentTarget(this.engine, target, this.slice)];
    return own.key === other.key && own.view === other.view && !target.idle;
  }

  atUnmount(name: string, cleanUp: () => void): void {
    this.#subscription.atUnmount(name, cleanUp);
  }

  stateOf(target: Target): State<unknown> {
    return new Observer(this.engine, target, {}, { send: this.send }).snapshot();
  }

  follow(target: Target, entry: Entry, previousKey?: string): Observer {
    return new Observer(this.engine, target, entry, { send: this.send, previousKey, isPassive: true });
  }

  #currentState(isHydrating: boolean): State<unknown> {
    this.setHydrating(isHydrating);
    const version = this.engine.version + this.#ownVersion;
    if (!this.#state || (this.#stateVersion !== version && hasChanged(this.#state))) {
      this.#state = this.#target.kind === 'list' ? new EntityListState(this) : new EntityState(this);
      // A real id is a new target, which takes a render to notice.
      if (this.#target.temporary) track(this.#state, keyProperty);
    }
    this.#stateVersion = version;
    return this.#state;
  }

  #newSubscribe(): (notify: () => void) => () => void {
    return (notify) => {
      // `pending` depends on whether the load has started.
      if (this.#entry.load && !this.hasStarted) this.#ownVersion++;
      return this.#subscription.subscribe(notify);
    };
  }
}
