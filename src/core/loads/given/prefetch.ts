// Takes a dehydrated state into the store. A render sees the data first, and it is stored once React commits that
// render.
import { changeSlice } from '../../engine/change-slice';
import { type Engine, keepForHydration } from '../../engine/engine';
import { loadsOf } from '../../engine/load-queues';
import { onePerView, readersOf } from '../../engine/readers';
import { perSession } from '../../engine/session';
import { type Slice, emptySlice } from '../../slice/slice';
import { liveSlice, reportProblem } from '../../slice/stored/open';
import { find } from '../../slice/table';
import { invalidateKeys } from '../invalidate';
import { loadFor } from '../loads';
import { firstSessionOf, markMounted } from './first-mounts';
import { type Span, planPrefetch, putHydrated, spanOf } from './prefetch-plan';
import type { Prefetched } from './prefetched';

/**
 * When the server read each record or list that `Hydrate` has stored. Any change makes a new object, which has no time
 * here.
 */
const readTimesOf = perSession('readTimes', () => new WeakMap<object, Span>());

/**
 * How old a page's prefetched data may be, in ms, for an entry to skip its load. A static or cached page may be far
 * older.
 */
const PREFETCH_GRACE = 30_000;

/** The dehydrated state of one `Hydrate` component. */
export class Prefetch implements Prefetched {
  readonly #engine: Engine;
  readonly #given: object;
  readonly #outer: Prefetched | undefined;
  readonly #opened: Slice;
  /** Caches the results of `show` by slice: the first map for live renders, the second for hydrating ones. */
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

  /**
   * The state, or an empty one if it was first mounted in another session. A router may show a cached page again after
   * a logout, or for another backend.
   */
  get #state(): Slice {
    const { session } = this.#engine;
    return (firstSessionOf(this.#engine, this.#given) ?? session) === session ? this.#opened : emptySlice();
  }

  show(base: Slice, isHydrating: boolean): Slice {
    const slice = this.#outer?.show(base, isHydrating) ?? base;
    if (this.#isStored && !isHydrating) return slice;
    const shown = this.#shown[isHydrating ? 1 : 0];
    // The server's render never stored a dehydrated state, so a hydrating render must ignore the stored read times.
    const readAt = isHydrating ? new WeakMap<object, Span>() : readTimesOf(this.#engine);
    if (!shown.has(slice)) shown.set(slice, planPrefetch(slice, this.#state, readAt).result);
    return shown.get(slice) as Slice;
  }

  graceOf(key: string): number {
    if (!this.#covered.has(key)) return this.#outer?.graceOf(key) ?? 0;
    // All entries that mount in this commit skip their load. An entry that mounts later does not.
    queueMicrotask(() => this.#covered.delete(key));
    return PREFETCH_GRACE;
  }

  /** Puts the state into the store, once. */
  store(): void {
    if (this.#isStored) return;
    const engine = this.#engine;
    const loads = loadsOf(engine);
    const readAt = readTimesOf(engine);
    const { hydrated, doubted } = planPrefetch(engine.slice, this.#state, readAt);
    const keys = [...new Set(hydrated.over.map(({ key }) => key))];
    const isRepeated = firstSessionOf(engine, this.#given) !== undefined;
    const isStored = (key: string): boolean =>
      Boolean(find(engine.slice.records, key)?.value ?? find(engine.slice.lists, key)?.paging);
    // These keys need a load too. A running load may be older or newer than this state. And if the state is shown again
    // after its data was collected, that data may have changed in between.
    const unsure = keys.filter((key) => loads.has(key) || (isRepeated && !isStored(key)));
    this.#doubted = [...new Set([...doubted, ...unsure])];
    if (!isRepeated) this.#covered = new Set([...keys, ...hydrated.under.map(({ key }) => key)]);
    this.#isStored = true;
    reportProblem(this.#opened);
    markMounted(engine, this.#given);
    keepForHydration(engine);
    changeSlice(engine, (tx) => putHydrated(tx, hydrated));
    const span = spanOf(this.#opened);
    for (const { key, records, paging } of hydrated.over) {
      const stored = records.map((record) => find(engine.slice.records, record.key));
      for (const each of [...stored, paging && find(engine.slice.lists, key)])
        if (each) readAt.set(each, span);
    }
    void invalidateKeys(engine, this.#doubted, { reason: 'invalidate' }, () => true);
  }

  /**
   * Loads the keys where this state may be out of date, for the entries that mounted after `store`, even without
   * `load`.
   */
  settleDoubts(): void {
    const engine = this.#engine;
    for (const key of this.#doubted.splice(0))
      for (const reader of onePerView(readersOf(engine, key))) loadFor(engine, reader, 'mount');
  }
}
