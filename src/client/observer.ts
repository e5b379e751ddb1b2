// One entry's view of the store. It makes a new state object only when something read from the last one has changed.
import type { Refusal } from '../entities/failure';
import { type Target, relocate } from '../entities/target';
import type { Send } from '../http/transport';
import { equal } from '../paths/json';
import type { Slice } from '../store/slice';
import { type Lookup, loadableOf } from '../store/selectors';
import { type Engine, dispatch } from './engine';
import { EntityListState } from './entity-list-state';
import { EntityState } from './entity-state';
import type { Entry } from './entry';
import { type Facet, shownKey } from './facets';
import { type FormLink, linkTo } from './form-link';
import { SUSPENSE_GRACE } from './garbage';
import { isStale, load } from './loads';
import { mount, unmount } from './mounting';
import { sow } from './pushes';
import { PINS, type State } from './state';

/** Watches one target for one component. */
export class Observer {
  /** Whether its mount has asked for a load. */
  started = false;
  /** Whether it shows the slice that the server rendered. */
  hydrating = false;
  /** Whether a Suspense hook uses it. */
  suspends = false;
  /** Whether it leaves loading to another observer of its target. */
  passive = false;
  mounts = 0;
  /** The list that `keepPrevious` shows meanwhile. */
  previous: string | undefined;
  /** What `then` was last called with, and which `then`. */
  transformed: [raw: unknown, then: unknown] | undefined;
  /** A list's records as they were last looked up. */
  lookup: Lookup | undefined;
  send: Send | undefined;
  /** For `useSyncExternalStore`. It is another function after a change that calls for a new mount. */
  subscribe = this.#subscriber();

  #target: Target;
  /** `given` is what the facet last gave, and `value` the first that was equal to it. */
  #memos = new Map<unknown, { version: number; given: unknown; value: unknown }>();
  #methods: Map<unknown, unknown> | undefined;
  /** Counts its own changes, as `engine.version` counts the store's. */
  #changes = 0;
  #checked = -1;
  #state: State<unknown> | undefined;
  #seeded: boolean;
  #link: FormLink | undefined;

  constructor(
    readonly engine: Engine,
    target: Target,
    public entry: Entry,
    former?: Observer,
  ) {
    this.#target = target;
    const isSibling =
      former?.engine === engine &&
      former.target.entity === target.entity &&
      former.target.parent?.key === target.parent?.key;
    if (entry.keepPrevious && isSibling && !target.idle) this.previous = shownKey(former);
    this.#seeded =
      !!entry.initialData &&
      !target.idle &&
      target.kind !== 'create' &&
      sow(engine, target, entry.initialData, entry.load);
  }

  /** With its real id, once an optimistic row has one. */
  get target(): Target {
    return relocate(this.#target, this.engine.session.realIds);
  }

  get key(): string {
    return this.target.key;
  }

  get slice(): Slice {
    return (this.hydrating && this.engine.hydration) || this.engine.slice;
  }

  /** What forms bind to. */
  get link(): FormLink {
    return (this.#link ??= linkTo(this));
  }

  /** Takes a render's entry, which means the same target. */
  update(target: Target, entry: Entry): this {
    const { load: loads, poll, then } = this.entry;
    if (!entry.load !== !loads) this.started = false;
    if (!entry.load !== !loads || entry.poll !== poll) this.subscribe = this.#subscriber();
    if (entry.load !== loads || entry.then !== then) this.#changes++;
    this.#target = target;
    this.entry = entry;
    return this;
  }

  /** An observer of another target. */
  sibling(target: Target, entry: Entry): Observer {
    return Object.assign(new Observer(this.engine, target, entry), { send: this.send });
  }

  /** A facet's present value. An equal one keeps its reference. */
  select<T>(facet: Facet<T>): T {
    const version = this.engine.version + this.#changes;
    const memo = this.#memos.get(facet);
    const former = memo?.value as T;
    if (memo?.version === version) return former;
    const given = facet(this, former);
    const value = memo && (given === memo.given || equal(former, given)) ? former : given;
    this.#memos.set(facet, { version, given, value });
    return value;
  }

  /** A method bound to this observer, always the same function. */
  bind<Args extends unknown[], R>(method: (observer: Observer, ...args: Args) => R): (...args: Args) => R {
    const methods = (this.#methods ??= new Map<unknown, unknown>());
    if (!methods.has(method)) methods.set(method, (...args: Args) => method(this, ...args));
    return methods.get(method) as (...args: Args) => R;
  }

  /** Switches between the store and what the server rendered. */
  hydrate(hydrating: boolean): this {
    // What a streamed page loaded after it sent the slice is not in it, and must not be waited for there.
    if (this.suspends && !loadableOf(this.engine.hydration ?? this.engine.slice, this.key)) hydrating = false;
    if (hydrating !== this.hydrating) this.#changes++;
    this.hydrating = hydrating;
    return this;
  }

  /** The present state object. */
  readonly snapshot = (): State<unknown> => this.hydrate(false).#current();

  /** The state object that the server rendered. */
  readonly serverSnapshot = (): State<unknown> => this.hydrate(true).#current();

  #current(): State<unknown> {
    const version = this.engine.version + this.#changes;
    let state = this.#state;
    if (state && this.#checked !== version) {
      for (const [facet, value] of state[PINS]) if (this.select(facet) !== value) state = undefined;
    }
    this.#checked = version;
    if (state) return state;
    state = this.#state = this.#target.kind === 'list' ? new EntityListState(this) : new EntityState(this);
    // A real id is a new target, which takes a render to notice.
    if (this.#target.temporary) state[PINS].set(keyFacet, this.key);
    return state;
  }

  /** Loads, if the entry asks for it and the data is stale. */
  start(): Promise<Refusal | undefined> | undefined {
    const { engine, target, entry, send, key } = this;
    const { suspensions } = engine.session;
    const staleTime = entry.staleTime ?? target.entity.options.staleTime ?? 0;
    this.started = true;
    if (entry.load) this.#changes++;
    if (entry.initialData)
      engine.sown.set(entry.initialData, engine.sown.get(entry.initialData) ?? engine.session);
    const wasSuspended = this.suspends && suspensions.has(key);
    if (wasSuspended) queueMicrotask(() => suspensions.delete(key));
    const isWanted = entry.load && !this.passive && !this.#seeded;
    if (!isWanted || !isStale(engine, target, Math.max(staleTime, wasSuspended ? SUSPENSE_GRACE : 0)))
      return undefined;
    return load(engine, target, { send, held: !this.mounts });
  }

  #subscriber(): (wake: () => void) => () => void {
    return (wake) => {
      const { engine, target, send } = this;
      const { key, kind, collection, temporary } = target;
      if (target.idle) return () => undefined;
      const keys = [key];
      for (const other of [kind === 'list' && collection, temporary?.key, this.previous])
        if (other && other !== key) keys.push(other);
      const reader = { target, entry: this.entry, send, wake };
      mount(engine, reader, keys);
      this.mounts++;
      if (!this.started) void this.start();

      return () => {
        const { stamp: before, session } = engine;
        unmount(engine, reader, keys);
        this.mounts--;
        queueMicrotask(() => {
          if (this.mounts) return;
          this.started = this.#seeded = false;
          if (this.entry.resetOnUnmount && session === engine.session)
            dispatch(engine, 'draftReset', { key, path: [], before });
        });
      };
    };
  }
}

const keyFacet: Facet<unknown> = (observer) => observer.key;
