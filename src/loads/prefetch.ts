// A dehydrated state on its way into the store: shown to a render first, and stored once React commits that.
import { type Engine, dispatch } from '../engine/engine';
import { onePerView, readersOf } from '../engine/readers';
import { perSession } from '../engine/session';
import { type Slice, emptySlice } from '../store/slice';
import { liveSlice, reportProblem } from '../store/stored/open';
import { find } from '../store/table';
import { markMounted } from './initial-data';
import { invalidateKeys } from './invalidate';
import { loadFor } from './loads';
import { type Span, planPrefetch, spanOf } from './prefetch-plan';
import type { Prefetched } from './prefetched';

/** When the server read each stored record or list that is still as `Hydrate` left it. */
const readTimesOf = perSession('readTimes', () => new WeakMap<object, Span>());

/** One state, for one `Hydrate`. */
export class Prefetch implements Prefetched {
  readonly #engine: Engine;
  readonly #given: object;
  readonly #outer: Prefetched | undefined;
  readonly #opened: Slice;
  /** What `show` has given for each slice: to a live render, and to one that hydrates. */
  readonly #shown = [new WeakMap<Slice, Slice>(), new WeakMap<Slice, Slice>()] as const;
  #covered = new Set<string>();
  #doubted: string[] = [];
  #isStored = false;

  constructor(engine: Engine, state: object, outer: Prefetched | undefined) {
    this.#engine = engine;
    this.#given = state;
    this.#outer = outer;
    this.#opened = liveSlice(state);
  }

  /** A router may show a page again after a logout, or for another backend. */
  get #state(): Slice {
    const { firstMounts, session } = this.#engine;
    return (firstMounts.get(this.#given) ?? session) === session ? this.#opened : emptySlice();
  }

  show(base: Slice, isHydrating: boolean): Slice {
    const slice = this.#outer?.show(base, isHydrating) ?? base;
    if (this.#isStored && !isHydrating) return slice;
    const shown = this.#shown[isHydrating ? 1 : 0];
    // The server has stored no state, so hydration must not know of any either.
    const readAt = isHydrating ? new WeakMap<object, Span>() : readTimesOf(this.#engine);
    if (!shown.has(slice)) shown.set(slice, planPrefetch(slice, this.#state, readAt).result);
    return shown.get(slice) as Slice;
  }

  covers(key: string): boolean {
    if (!this.#covered.has(key)) return this.#outer?.covers(key) ?? false;
    // The entries that mount together are all covered. A later one is not.
    queueMicrotask(() => this.#covered.delete(key));
    return true;
  }

  /** Puts the state into the store, once. */
  store(): void {
    if (this.#isStored) return;
    const engine = this.#engine;
    const { loads } = engine.session;
    const readAt = readTimesOf(engine);
    const { hydrated, doubted } = planPrefetch(engine.slice, this.#state, readAt);
    const keys = [...new Set(hydrated.over.map(({ key }) => key))];
    const isRepeated = engine.firstMounts.has(this.#given);
    const isStored = (key: string): boolean =>
      Boolean(find(engine.slice.records, key)?.value ?? find(engine.slice.lists, key)?.paging);
    // A load under way may be older or newer. What was collected may have been changed before that.
    const unsure = keys.filter((key) => loads.has(key) || (isRepeated && !isStored(key)));
    this.#doubted = [...new Set([...doubted, ...unsure])];
    if (!isRepeated) this.#covered = new Set([...keys, ...hydrated.under.map(({ key }) => key)]);
    this.#isStored = true;
    reportProblem(this.#opened);
    markMounted(engine, this.#given);
    engine.hydration ??= engine.slice;
    dispatch(engine, 'hydrated', hydrated);
    const span = spanOf(this.#opened);
    for (const { key, records, paging } of hydrated.over) {
      const stored = records.map((record) => find(engine.slice.records, record.key));
      for (const each of [...stored, paging && find(engine.slice.lists, key)])
        if (each) readAt.set(each, span);
    }
    void invalidateKeys(engine, this.#doubted, 'invalidate', () => true);
  }

  /** Loads what is in doubt for the entries that have mounted since, also for those without `load`. */
  settleDoubts(): void {
    const engine = this.#engine;
    for (const key of this.#doubted.splice(0))
      for (const reader of onePerView(readersOf(engine, key))) loadFor(engine, reader, 'mount');
  }
}
