// An observer's life on the page: it mounts, loads if it should, and unmounts.
import { currentTarget } from '../engine/aliases';
import { type Reader, dispatch } from '../engine/engine';
import type { Entry } from '../engine/entry';
import { SUSPENSE_GRACE, release } from '../engine/garbage';
import { relationsOf } from '../engine/relations';
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { markMounted, raisesDoubt, showInitialData } from '../loads/initial-data';
import { isStale, load, loadFor } from '../loads/loads';
import { mount, unmount } from '../loads/mounting';
import { Autosave } from './autosave';
import type { Observed } from './observed';

/** Throws for an `autosave` that cannot work. */
export function checkAutosave({ kind }: Target, { autosave = false }: Entry): void {
  if (autosave === false) return;
  if (kind !== 'record') throw new Error('autosave needs a record that exists. In create mode, call save().');
  if (typeof autosave !== 'number' || !(autosave >= 0))
    throw new Error('autosave is a pause in milliseconds, such as 1000.');
}

/** How old a page's prefetched data may be, and still save a load. A static or a cached page may be far older. */
const PREFETCH_GRACE = 30_000;

/** Mounts and loads for one observer. */
export class Subscription {
  readonly #owner: Observed;
  /** Whether another observer of the target does the loading, polling and saving. */
  readonly #isPassive: boolean;
  #mountCount = 0;
  #hasStarted = false;
  #hasLeft = false;
  #cleanUps: Map<string, () => void> | undefined;
  #autosave: Autosave | undefined;
  /** Whether `initialData` stands in for this mount's load. */
  #hasInitialData = false;

  constructor(owner: Observed, isPassive: boolean) {
    this.#owner = owner;
    this.#isPassive = isPassive;
    const { engine, target, entry } = owner;
    if (entry.include?.length && !relationsOf(target)?.missing(owner))
      throw new Error(`include: "${target.entity.name}" has no relations. Declare them in "relations".`);
    checkAutosave(target, entry);
    const data = this.#initialData;
    if (data) this.#hasInitialData = showInitialData(engine, target, data, entry.load);
  }

  get isMounted(): boolean {
    return this.#mountCount > 0;
  }

  get hasStarted(): boolean {
    return this.#hasStarted;
  }

  get #initialData(): object | undefined {
    const { target, entry } = this.#owner;
    const isUsed = entry.initialData && !this.#isPassive && !target.idle && target.kind !== 'create';
    return isUsed ? (entry.initialData as object) : undefined;
  }

  /** Makes the next mount start again, after `load` has been switched. */
  restart(): void {
    this.#hasStarted = false;
  }

  /** Loads what the entry asks for, and then what it includes. */
  start(): Promise<Refusal | undefined> | undefined {
    const loading = this.#load();
    if (!this.#owner.entry.include || this.#isPassive) return loading;
    return Promise.resolve(loading).then(async (refusal) => {
      await this.#include(true);
      return refusal;
    });
  }

  #include(retries: boolean): Promise<void> | undefined {
    return relationsOf(this.#owner.target)?.include(this.#owner, retries);
  }

  /** Loads, if the entry asks for it and the data is stale or in doubt. */
  #load(): Promise<Refusal | undefined> | undefined {
    this.#hasStarted = true;
    const { entry } = this.#owner;
    const isDoubted = this.#takeInitialData();
    if (!entry.load || this.#isPassive) return undefined;
    const { engine, target, send, key, suspends, prefetched } = this.#owner;
    const { suspensions } = engine.session;
    const wasSuspended = suspends && suspensions.has(key);
    if (wasSuspended) queueMicrotask(() => suspensions.delete(key));
    const staleTime = Math.max(
      entry.staleTime ?? target.entity.options.staleTime ?? 0,
      wasSuspended ? SUSPENSE_GRACE : 0,
      prefetched?.covers(key) ? PREFETCH_GRACE : 0,
    );
    if (!isDoubted && (this.#hasInitialData || !isStale(engine, target, staleTime))) return undefined;
    return load(engine, target, { send, isAwaited: !this.isMounted });
  }

  /** Says whether `initialData` calls for a load. */
  #takeInitialData(): boolean {
    const { engine, target, entry } = this.#owner;
    const data = this.#initialData;
    if (!data) return false;
    markMounted(engine, data);
    return Boolean(entry.load) && raisesDoubt(engine, target, data);
  }

  /** Mounts, and gives what unmounts. */
  subscribe(notify: () => void): () => void {
    const { engine, target, send, previousKey, entry: given } = this.#owner;
    if (target.idle) return () => undefined;
    const entry: Entry = this.#isPassive ? { ...given, poll: false, autosave: false } : given;
    const reader: Reader = { target: currentTarget(engine, target), previousKey, entry, send, notify };
    this.#autosave =
      typeof entry.autosave === 'number' ? (this.#autosave ?? new Autosave(this.#owner)) : undefined;
    if (entry.include || this.#autosave) {
      reader.notify = () => {
        // A page, a push or a save may bring an id that is new.
        if (entry.include) void this.#include(false);
        this.#autosave?.notice();
        notify();
      };
    }
    mount(engine, reader);
    this.#mountCount++;
    this.#hasLeft = false;
    if (!this.#hasStarted) void this.start();
    else if (this.#takeInitialData()) loadFor(engine, reader);
    else if (entry.include) void this.#include(false);
    const stopAutosave = this.#autosave?.start();
    return () => {
      stopAutosave?.();
      unmount(engine, reader);
      this.#mountCount--;
      this.#endSoon();
    };
  }

  /** Counts as being on the page. An `Activity` that hides an entry unsubscribes it, though it has not left. */
  stay(): () => void {
    const { committed } = this.#owner.engine;
    committed.add(this.#owner);
    return () => {
      committed.delete(this.#owner);
      if (!this.isMounted) this.#endSoon();
    };
  }

  /** Runs `cleanUp` when the entry unmounts, or now if it has. It replaces an earlier one of that name. */
  atUnmount(name: string, cleanUp: () => void): void {
    if (this.#hasLeft) cleanUp();
    else this.#cleanUps = (this.#cleanUps ?? new Map<string, () => void>()).set(name, cleanUp);
  }

  /** Ends the mount, unless it goes on at once, as under StrictMode. */
  #endSoon(): void {
    const { engine } = this.#owner;
    const { stamp: before, session } = engine;
    queueMicrotask(() => {
      if (this.isMounted || this.#hasLeft) return;
      const { target, entry, key } = this.#owner;
      if (this.#hasStarted) this.#hasInitialData = false;
      this.#hasStarted = false;
      this.#hasLeft = !engine.committed.has(this.#owner);
      if (session !== engine.session || target.idle) return;
      this.#autosave?.flush();
      if (!this.#hasLeft) return;
      if (!engine.readers.has(key)) release(engine, key);
      this.#cleanUps?.forEach((cleanUp) => cleanUp());
      this.#cleanUps = undefined;
      if (entry.resetOnUnmount && !this.#isPassive) dispatch(engine, 'draftReset', { key, path: [], before });
    });
  }
}
