// One entry's view of the store. It makes a new state object only when something read from the last one has changed.
import { currentTarget } from '../engine/aliases';
import type { Engine } from '../engine/engine';
import type { Entry } from '../engine/entry';
import type { Prefetched } from '../engine/prefetch';
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import type { Send } from '../http/transport';
import { equal } from '../paths/json';
import type { Slice } from '../store/slice';
import { find } from '../store/table';
import { EntityListState } from './entity-list-state';
import { EntityState } from './entity-state';
import { type FormLink, type FormSource, createFormLink } from './form-link';
import type { Asked, Observed, Property } from './observed';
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
  readonly property: unknown;
  version: number;
  given: unknown;
  value: unknown;
  /** Most entries have two or three, for which a chain is much lighter than a `Map`. */
  readonly next: Memo | undefined;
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

/** Whether an entry has to mount again for another's options. */
const needsRemount = (former: Entry, entry: Entry): boolean =>
  Boolean(entry.load) !== Boolean(former.load) ||
  entry.autosave !== former.autosave ||
  entry.poll !== former.poll ||
  !equal(entry.include, former.include) ||
  (Boolean(entry.load) && !equal(entry.initialData, former.initialData));

/** Watches one target for one component. */
export class Observer implements FormSource {
  readonly engine: Engine;
  readonly send: Send | undefined;
  readonly suspends: boolean;
  readonly previousKey: string | undefined;

  readonly #subscription: Subscription;
  #memos: Memo | undefined;
  /** React may yet discard the latest render, or keep it pending. */
  #rendered: Asked;
  #committed: Asked;
  /** How many properties are being worked out. */
  #depth = 0;
  /** Counts the commits that have called for a new mount. */
  #remounts = 0;
  #isHydrating = false;
  /** Counts its own changes, as `engine.version` counts the store's. */
  #ownVersion = 0;
  #state: State<unknown> | undefined;
  #stateVersion: number | undefined;
  #methods: Map<unknown, unknown> | undefined;
  #link: FormLink | undefined;
  #valueCache: ValueCache | undefined;

  constructor(engine: Engine, asked: Asked, options: ObserverOptions = {}) {
    this.engine = engine;
    this.send = options.send;
    this.suspends = options.suspends ?? false;
    this.previousKey = options.previousKey;
    this.#rendered = asked;
    this.#committed = asked;
    this.#subscription = new Subscription(this, options.isPassive ?? false);
  }

  get #asked(): Asked {
    return this.#depth ? this.#rendered : this.#committed;
  }

  get target(): Target {
    return currentTarget(this.engine, this.#asked.target, this.slice);
  }

  get key(): string {
    return this.target.key;
  }

  get entry(): Entry {
    return this.#asked.entry;
  }

  get prefetched(): Prefetched | undefined {
    return this.#asked.prefetched;
  }

  get slice(): Slice {
    return this.#sliceFor(this.#isHydrating);
  }

  get isHydrating(): boolean {
    return this.#isHydrating;
  }

  get isMounted(): boolean {
    return this.#subscription.isMounted;
  }

  get hasStarted(): boolean {
    return this.#subscription.hasStarted && !this.entry.load === !this.#committed.entry.load;
  }

  get valueCache(): ValueCache {
    this.#valueCache ??= new ValueCache();
    return this.#valueCache;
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

  /** Takes what a render asks for, which means the same target. The number is another if that calls for a new mount. */
  render(asked: Asked): number {
    const { entry, prefetched } = asked;
    const former = this.#rendered;
    if (asked === this.#committed && asked === former) return this.#remounts;
    if (entry.autosave !== former.entry.autosave) checkAutosave(asked.target, entry);
    const showsOther =
      !entry.load !== !former.entry.load ||
      entry.then !== former.entry.then ||
      !equal(entry.defaults, former.entry.defaults) ||
      prefetched !== former.prefetched;
    if (showsOther) this.#ownVersion++;
    this.#rendered = asked;
    return needsRemount(this.#committed.entry, entry) ? this.#remounts + 1 : this.#remounts;
  }

  /** Takes the render that React has committed. */
  commit(asked: Asked): void {
    if (asked === this.#committed) return;
    const former = this.#committed.entry;
    if (!asked.entry.load !== !former.load) this.#subscription.restart();
    if (needsRemount(former, asked.entry)) this.#remounts++;
    this.#committed = asked;
  }

  /** Counts as being on the page, shown or hidden, until the function that it gives is called. */
  stay(): () => void {
    return this.#subscription.stay();
  }

  /** Mounts, and gives what unmounts. */
  subscribe(notify: () => void): () => void {
    // `pending` depends on whether the load has started.
    if (this.entry.load && !this.hasStarted) this.#ownVersion++;
    return this.#subscription.subscribe(notify);
  }

  /** Loads without a mount, if the entry asks for it and the data is stale. */
  start(): Promise<Refusal | undefined> | undefined {
    this.#ownVersion++;
    return this.#subscription.start();
  }

  /** Switches between the store and what the server rendered. */
  setHydrating(isWanted: boolean): void {
    // What a streamed page loaded after it sent the slice is not in it, and must not be waited for there.
    const isHydrating = isWanted && (!this.suspends || this.#wasSent());
    if (isHydrating !== this.#isHydrating) this.#ownVersion++;
    this.#isHydrating = isHydrating;
  }

  select<T>(property: Property<T>): T {
    const version = this.engine.version + this.#ownVersion;
    let memo = this.#memos;
    while (memo && memo.property !== property) memo = memo.next;
    if (memo?.version === version) return memo.value as T;
    const given = this.#workOut(property, memo?.value as T);
    if (!memo) {
      this.#memos = { property, version, given, value: given, next: this.#memos };
      return given;
    }
    if (given !== memo.given && !equal(memo.value, given)) memo.value = given;
    memo.given = given;
    memo.version = version;
    return memo.value as T;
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
    return new Observer(this.engine, { target, entry: {} }, { send: this.send }).snapshot();
  }

  follow(row?: Target): Observer {
    const { engine, send, previousKey, prefetched } = this;
    return row
      ? new Observer(engine, { target: row, entry: {}, prefetched }, { send, isPassive: true })
      : new Observer(engine, this.#committed, { send, previousKey, isPassive: true });
  }

  keepUpWith(leader: Observer): void {
    if (this.#rendered !== leader.#rendered) this.render(leader.#rendered);
    if (this.#committed !== leader.#committed) this.commit(leader.#committed);
  }

  #workOut<T>(property: Property<T>, former: T): T {
    this.#depth++;
    try {
      return property(this, former);
    } finally {
      this.#depth--;
    }
  }

  #sliceFor(isHydrating: boolean): Slice {
    const { slice, hydration = slice } = this.engine;
    const base = isHydrating ? hydration : slice;
    return this.prefetched?.show(base, isHydrating) ?? base;
  }

  #wasSent(): boolean {
    const slice = this.#sliceFor(true);
    const { key } = currentTarget(this.engine, this.#rendered.target, slice);
    return Boolean(find(slice.records, key) ?? find(slice.lists, key));
  }

  #currentState(isHydrating: boolean): State<unknown> {
    this.setHydrating(isHydrating);
    const version = this.engine.version + this.#ownVersion;
    if (!this.#state || (this.#stateVersion !== version && hasChanged(this.#state))) {
      const { kind, temporary } = this.#rendered.target;
      this.#state = kind === 'list' ? new EntityListState(this) : new EntityState(this);
      // A real id is a new target, which takes a render to notice.
      if (temporary) track(this.#state, keyProperty);
    }
    this.#stateVersion = version;
    return this.#state;
  }
}
