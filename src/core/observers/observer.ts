// One entry's view of the store. It makes a new state object only when a property that was read has changed.
import type { Engine } from '../engine/engine';
import type { Entry } from '../engine/types/entry';
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { inDevelopment } from '../helpers/development';
import type { Send } from '../http/transport';
import { currentTarget } from '../ids/current';
import { equal } from '../json/json';
import { EntityListState } from './entity-list-state';
import { EntityState } from './entity-state';
import { type FormLink, type FormSource, createFormLink } from './form-link';
import { shownKey } from './properties/data';
import { type State, hasChanged, track } from './state';
import { Subscription, checkAutosave } from './subscription';
import { addSnapshot } from './summary';
import { ValueCache } from './value-cache';
import { type Asked, EntryView, type Observed, type Property, type Suspending } from './view';

/** What is fixed for an observer's life. */
export interface ObserverOptions extends Partial<Pick<Observed, 'send' | 'suspense' | 'previousKey'>> {
  /** Leaves loading to another observer of its target. */
  isPassive?: boolean;
}

/**
 * A property's cached result. `given` is the latest result, and `value` the oldest equal one, whose reference is kept.
 */
interface Memo {
  readonly property: unknown;
  version: number;
  given: unknown;
  value: unknown;
  /** The next memo. Most entries have two or three memos, and for so few a linked list is much lighter than a `Map`. */
  readonly next: Memo | undefined;
}

const keyProperty: Property<string> = ({ key }) => key;

/**
 * The key of the list that `keepPrevious` shows while `target` loads: the list on screen, if it has the same parent.
 */
export function previousKeyOf(
  observer: Observed | undefined,
  engine: Engine,
  target: Target,
  entry: Entry,
): string | undefined {
  const former = observer?.committed;
  if (!entry.keepPrevious || target.idle || former?.engine !== engine) return undefined;
  const current = currentTarget(engine, target);
  const isSibling =
    former.target.collection === current.collection && former.target.parent?.key === current.parent?.key;
  return isSibling ? shownKey(former) : undefined;
}

const isLoadSwitched = (former: Entry, entry: Entry): boolean => Boolean(former.load) !== Boolean(entry.load);

/** Whether a change of options requires the entry to mount again. */
const needsRemount = (former: Entry, entry: Entry): boolean =>
  isLoadSwitched(former, entry) ||
  entry.autosave !== former.autosave ||
  entry.poll !== former.poll ||
  !equal(entry.include, former.include) ||
  (Boolean(entry.load) && !equal(entry.initialData, former.initialData));

/** Watches one target for one component. */
export class Observer implements FormSource {
  readonly engine: Engine;
  readonly send: Send | undefined;
  readonly suspense: Suspending | undefined;
  readonly previousKey: string | undefined;
  /** The latest render, which React may yet discard or keep pending. */
  readonly rendered: EntryView;
  /** The render that is on screen. */
  readonly committed: EntryView;

  readonly subscription: Subscription;
  #memos: Memo | undefined;

  /** Counts the commits that have called for a new mount. */
  #remounts = 0;
  #isHydrating = false;
  /** Counts this observer's own changes, as `engine.version` counts those of the store. */
  #ownVersion = 0;
  #state: State<unknown> | undefined;
  #stateVersion: number | undefined;
  #methods: Map<unknown, unknown> | undefined;
  /** The observer that speaks for its entry on the page, if that is another one. */
  #heir: Observer | undefined;
  #link: FormLink | undefined;
  #valueCache: ValueCache | undefined;

  constructor(engine: Engine, asked: Asked, options: ObserverOptions = {}) {
    this.engine = engine;
    this.send = options.send;
    this.suspense = options.suspense;
    this.previousKey = options.previousKey;
    this.rendered = new EntryView(this, asked);
    this.committed = new EntryView(this, asked);
    this.subscription = new Subscription(this, options.isPassive ?? false);
  }

  get isHydrating(): boolean {
    return this.#isHydrating;
  }

  get isOnPage(): boolean {
    return this.subscription.isMounted || (this.#heir?.isOnPage ?? false);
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

  /**
   * Takes a render's options, which must be for the same target. The returned number changes if they need a new mount.
   */
  render(asked: Asked): number {
    const { entry, prefetched } = asked;
    const former = this.rendered.asked;
    if (asked === this.committed.asked && asked === former) return this.#remounts;
    if (entry.autosave !== former.entry.autosave) checkAutosave(asked.target, entry);
    const showsOther =
      isLoadSwitched(former.entry, entry) ||
      entry.then !== former.entry.then ||
      !equal(entry.defaults, former.entry.defaults) ||
      prefetched !== former.prefetched;
    if (showsOther) this.#ownVersion++;
    this.rendered.asked = asked;
    return needsRemount(this.committed.entry, entry) ? this.#remounts + 1 : this.#remounts;
  }

  /** Takes the render that React has committed. */
  commit(asked: Asked): void {
    if (asked === this.committed.asked) return;
    const former = this.committed.entry;
    // With `load` switched, the next mount has to start again.
    if (isLoadSwitched(former, asked.entry)) this.subscription.hasStarted = false;
    if (needsRemount(former, asked.entry)) this.#remounts++;
    this.committed.asked = asked;
  }

  /** Mounts the entry, and returns the function that unmounts it. */
  subscribe(notify: () => void): () => void {
    // `pending` depends on whether the load has started.
    if (this.committed.entry.load && !this.subscription.hasStarted) this.#ownVersion++;
    return this.subscription.subscribe(notify);
  }

  /** Loads without a mount, if the entry asks for it and the data is stale. */
  start(): Promise<Refusal | undefined> | undefined {
    this.#ownVersion++;
    return this.subscription.start();
  }

  /** Switches between the store and what the server rendered. */
  setHydrating(isWanted: boolean): void {
    const isHydrating = isWanted && (this.suspense?.wasSent(this) ?? true);
    if (isHydrating !== this.#isHydrating) this.#ownVersion++;
    this.#isHydrating = isHydrating;
  }

  select<T>(property: Property<T>): T {
    const version = this.engine.version + this.#ownVersion;
    let memo = this.#memos;
    while (memo && memo.property !== property) memo = memo.next;
    if (memo?.version === version) return memo.value as T;
    const given = property(this.rendered, memo?.value as T);
    if (!memo) {
      this.#memos = { property, version, given, value: given, next: this.#memos };
      return given;
    }
    if (given !== memo.given && !equal(memo.value, given)) memo.value = given;
    memo.given = given;
    memo.version = version;
    return memo.value as T;
  }

  bind<Args extends unknown[], R>(method: (view: EntryView, ...args: Args) => R): (...args: Args) => R {
    this.#methods ??= new Map();
    if (!this.#methods.has(method))
      this.#methods.set(method, (...args: Args) => method(this.committed, ...args));
    return this.#methods.get(method) as (...args: Args) => R;
  }

  stateOf(target: Target): State<unknown> {
    const observer = new Observer(this.engine, { target, entry: {} }, { send: this.send });
    observer.#heir = this;
    return observer.snapshot();
  }

  /** Takes the place of its entry's former observer. For the same record, as with a new query, that one stays `mounted`. */
  replace(former: Observer | undefined): void {
    if (former && former !== this && former.committed.key === this.committed.key) former.#heir = this;
  }

  follow(row?: Target): Observer {
    const { engine, send, previousKey } = this;
    const { asked } = this.committed;
    return row
      ? new Observer(
          engine,
          { target: row, entry: {}, prefetched: asked.prefetched },
          { send, isPassive: true },
        )
      : new Observer(engine, asked, { send, previousKey, isPassive: true });
  }

  keepUpWith(leader: Observer): void {
    const { asked } = leader.rendered;
    if (asked !== this.rendered.asked) this.render(asked);
    this.commit(leader.committed.asked);
  }

  #currentState(isHydrating: boolean): State<unknown> {
    this.setHydrating(isHydrating);
    const version = this.engine.version + this.#ownVersion;
    if (!this.#state || (this.#stateVersion !== version && hasChanged(this.#state))) {
      const { kind, temporary } = this.rendered.asked.target;
      this.#state = kind === 'list' ? new EntityListState(this) : new EntityState(this);
      // Track the key, so that the component renders again and picks up the new target once the real id is known.
      if (temporary) track(this.#state, keyProperty);
    }
    const state = this.#state;
    if (this.#stateVersion !== version)
      inDevelopment(() => process.env.NODE_ENV !== 'production' && addSnapshot(state, this.rendered));
    this.#stateVersion = version;
    return state;
  }
}
