// An observer's life on the page: it mounts, loads if it should, and unmounts.
import { dispatch } from '../engine/engine';
import { type Follower, hooksOf, noteSkipped } from '../engine/hooks';
import { untilDisposed } from '../engine/lifetime';
import { readersByKey } from '../engine/readers';
import { relationsOf } from '../engine/relations';
import { sessionGuard } from '../engine/session';
import type { Entry } from '../engine/types/entry';
import type { Reader } from '../engine/types/reader';
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { isCommitted, keepCommitted, release } from '../garbage/collecting';
import { currentTarget } from '../ids/current';
import { markMounted } from '../loads/given/first-mounts';
import { needsLoadToDecide, showInitialData } from '../loads/given/initial-data';
import { isStale, load, loadFor } from '../loads/loads';
import { mount, unmount } from '../loads/mounting';
import type { EntryView, Observed, Presence } from './view';

/** Throws for an `autosave` that cannot work. */
export function checkAutosave({ kind }: Target, { autosave = false }: Entry): void {
  if (autosave === false) return;
  if (kind !== 'record') throw new Error('autosave needs a record that exists. In create mode, call save().');
  if (typeof autosave !== 'number' || !(autosave >= 0))
    throw new Error('autosave is a pause in milliseconds, such as 1000.');
}

/** Mounts and loads for one observer. */
export class Subscription implements Presence {
  readonly #view: EntryView;
  /** Whether another observer of the target does the loading, polling and saving. */
  readonly #isPassive: boolean;
  #mountCount = 0;
  hasStarted = false;
  #hasLeft = false;
  #cleanUps: Map<string, () => void> | undefined;
  /** The features' followers for the latest mount. */
  #followers: Follower[] = [];
  /** Whether this mount skips its load because it has `initialData`. */
  #hasInitialData = false;

  constructor({ committed: view }: Observed, isPassive: boolean) {
    this.#view = view;
    this.#isPassive = isPassive;
    const { engine, target, entry } = view;
    if (entry.include?.length && !relationsOf(target)?.missing(engine, view))
      throw new Error(`include: "${target.entity.name}" has no relations. Declare them in "relations".`);
    checkAutosave(target, entry);
    const data = this.#initialData;
    if (data) this.#hasInitialData = showInitialData(engine, target, data, entry.load);
  }

  get isMounted(): boolean {
    return this.#mountCount > 0;
  }

  get #initialData(): object | undefined {
    const { target, entry } = this.#view;
    const isUsed = entry.initialData && !this.#isPassive && !target.idle && target.kind !== 'create';
    return isUsed ? (entry.initialData as object) : undefined;
  }

  /** Loads what the entry asks for, and then what it includes. */
  start(): Promise<Refusal | undefined> | undefined {
    const { engine, target, entry } = this.#view;
    for (const hooks of hooksOf(engine)) hooks.onEntryStart?.(target, entry);
    const loading = this.#load();
    if (!entry.include || this.#isPassive) return loading;
    return Promise.resolve(loading).then(async (refusal) => {
      await this.#include(true);
      return refusal;
    });
  }

  #include(retries: boolean): Promise<void> | undefined {
    return relationsOf(this.#view.target)?.include(this.#view.engine, this.#view, retries);
  }

  /** Loads if the entry has `load`, and the data is stale or its `initialData` disagrees with the store. */
  #load(): Promise<Refusal | undefined> | undefined {
    this.hasStarted = true;
    const { entry } = this.#view;
    const isDoubted = this.#takeInitialData();
    if (!entry.load || this.#isPassive) return undefined;
    const { engine, target, send, key, observer, asked } = this.#view;

    const staleTime = Math.max(
      entry.staleTime ?? target.entity.options.staleTime ?? 0,
      observer.suspense?.graceOf(this.#view) ?? 0,
      asked.prefetched?.graceOf(key) ?? 0,
    );
    if (!isDoubted && (this.#hasInitialData || !isStale(engine, target, staleTime))) {
      noteSkipped(engine, target, 'fresh');
      return undefined;
    }
    return load(
      engine,
      target,
      { reason: this.isMounted ? 'mount' : 'load' },
      { send, isAwaited: !this.isMounted },
    );
  }

  /** Marks `initialData` as mounted, and returns whether a load has to settle a disagreement with the store. */
  #takeInitialData(): boolean {
    const { engine, target, entry } = this.#view;
    const data = this.#initialData;
    if (!data) return false;
    markMounted(engine, data);

    return Boolean(entry.load) && needsLoadToDecide(engine, target, data);
  }

  /** Mounts the entry, and returns the function that unmounts it. */
  subscribe(notify: () => void): () => void {
    const { engine, target, send, entry, observer } = this.#view;
    const { previousKey } = observer;
    this.#mountCount++;
    if (target.idle) {
      if (entry.load && !this.#isPassive) noteSkipped(engine, target, 'idle');
      return () => void this.#mountCount--;
    }
    const reader: Reader = {
      target: currentTarget(engine, target),
      previousKey,
      entry,
      send,
      owner: observer,
      notify,
    };

    mount(engine, reader);
    const followers = this.#isPassive
      ? []
      : hooksOf(engine).flatMap((hooks) => hooks.follow?.(reader, this.#view) ?? []);
    this.#followers = followers;
    let following = followers;
    const stop = (): void => {
      for (const follower of following) follower.stop();
      following = [];
    };
    // Most rows of a table have no follower, and need no place among what a disposal stops.
    const stopFollowing = followers.length ? untilDisposed(engine, stop) : stop;
    if (entry.include || followers.length) {
      reader.notify = () => {
        // A page, a push or a save may add a related id whose record is not loaded yet.
        if (entry.include) void this.#include(false);
        for (const follower of following) follower.notice?.();
        notify();
      };
    }
    this.#hasLeft = false;
    if (!this.hasStarted) void this.start();
    else if (this.#takeInitialData()) loadFor(engine, reader, 'mount');
    else if (entry.include) void this.#include(false);
    return () => {
      stopFollowing();
      unmount(engine, reader);
      this.#mountCount--;
      this.#endSoon();
    };
  }

  /**
   * Marks the entry as on the page until the returned function is called. This is separate from `subscribe`, since an
   * `Activity` that hides an entry unsubscribes it although it has not left.
   */
  stay(): () => void {
    const stopKeeping = keepCommitted(this.#view.engine, this.#view);
    return () => {
      stopKeeping();
      if (!this.isMounted) this.#endSoon();
    };
  }

  /** Runs `cleanUp` when the entry unmounts, or now if it already has. It replaces an earlier clean-up of that name. */
  atUnmount(name: string, cleanUp: () => void): void {
    if (this.#hasLeft) cleanUp();
    else this.#cleanUps = (this.#cleanUps ?? new Map<string, () => void>()).set(name, cleanUp);
  }

  /** Cleans up after an unmount, unless the entry mounts again at once, as under StrictMode. */
  #endSoon(): void {
    const { engine } = this.#view;
    const before = engine.stamp;
    const isSameSession = sessionGuard(engine);
    queueMicrotask(() => {
      if (this.isMounted || this.#hasLeft) return;
      const { target, entry, key } = this.#view;
      if (this.hasStarted) this.#hasInitialData = false;
      this.hasStarted = false;
      this.#hasLeft = !isCommitted(engine, this.#view);
      if (!isSameSession() || target.idle) return;
      for (const follower of this.#followers) follower.end?.();
      if (!this.#hasLeft) return;
      if (!readersByKey(engine).has(key)) release(engine, key);
      this.#cleanUps?.forEach((cleanUp) => cleanUp());
      this.#cleanUps = undefined;
      if (!entry.resetOnUnmount || this.#isPassive) return;
      const except = hooksOf(engine).flatMap((hooks) => hooks.returnedEdits?.(key) ?? []);
      dispatch(engine, 'draftReset', { key, path: [], before, ...(except.length && { except }) });
    });
  }
}
