// An observer's life on the page: it mounts, loads if it should, and unmounts.
import { currentTarget } from '../engine/aliases';
import { type Reader, dispatch } from '../engine/engine';
import type { Entry } from '../engine/entry';
import { SUSPENSE_GRACE } from '../engine/garbage';
import { relationsOf } from '../engine/relations';
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { markMounted, showInitialData } from '../loads/initial-data';
import { isStale, load } from '../loads/loads';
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

/** Mounts and loads for one observer. */
export class Subscription {
  readonly #owner: Observed;
  /** Whether another observer of the target does the loading. */
  readonly #isPassive: boolean;
  #mountCount = 0;
  #hasStarted = false;
  #hasUnmounted = false;
  #cleanUps: Map<string, () => void> | undefined;
  #autosave: Autosave | undefined;
  /** Whether `initialData` stands in for this mount's load. */
  #hasInitialData: boolean;

  constructor(owner: Observed, isPassive: boolean) {
    const { engine, target, entry } = owner;
    const data = target.idle || target.kind === 'create' ? undefined : entry.initialData;
    if (entry.include?.length && !relationsOf(target)?.missing(owner))
      throw new Error(`include: "${target.entity.name}" has no relations. Declare them in "relations".`);
    checkAutosave(target, entry);
    this.#owner = owner;
    this.#isPassive = isPassive;
    this.#hasInitialData = data ? showInitialData(engine, target, data, entry.load) : false;
  }

  get isMounted(): boolean {
    return this.#mountCount > 0;
  }

  get hasStarted(): boolean {
    return this.#hasStarted;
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

  /** Loads, if the entry asks for it and the data is stale. */
  #load(): Promise<Refusal | undefined> | undefined {
    const { engine, target, entry, send, key, suspends } = this.#owner;
    const { suspensions } = engine.session;
    this.#hasStarted = true;
    if (entry.initialData) markMounted(engine, entry.initialData);
    const wasSuspended = suspends && suspensions.has(key);
    if (wasSuspended) queueMicrotask(() => suspensions.delete(key));
    if (!entry.load || this.#isPassive || this.#hasInitialData) return undefined;
    const staleTime = entry.staleTime ?? target.entity.options.staleTime ?? 0;
    if (!isStale(engine, target, wasSuspended ? Math.max(staleTime, SUSPENSE_GRACE) : staleTime))
      return undefined;
    return load(engine, target, { send, isAwaited: !this.isMounted });
  }

  /** Mounts, and gives what unmounts. */
  subscribe(notify: () => void): () => void {
    const { engine, target, entry, send, previousKey } = this.#owner;
    if (target.idle) return () => undefined;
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
    this.#hasUnmounted = false;
    if (!this.#hasStarted) void this.start();
    else if (entry.include) void this.#include(false);
    const stopAutosave = this.#autosave?.start();
    return () => {
      stopAutosave?.();
      this.#unsubscribe(reader);
    };
  }

  /** Runs `cleanUp` when the entry unmounts, or now if it has. It replaces an earlier one of that name. */
  atUnmount(name: string, cleanUp: () => void): void {
    if (this.#hasUnmounted) cleanUp();
    else this.#cleanUps = (this.#cleanUps ?? new Map<string, () => void>()).set(name, cleanUp);
  }

  #unsubscribe(reader: Reader): void {
    const { engine } = this.#owner;
    const { stamp: before, session } = engine;
    unmount(engine, reader);
    this.#mountCount--;
    // StrictMode mounts it again at once.
    queueMicrotask(() => {
      if (this.isMounted) return;
      this.#hasStarted = false;
      this.#hasInitialData = false;
      this.#hasUnmounted = true;
      if (session !== engine.session) return;
      this.#autosave?.flush();
      this.#cleanUps?.forEach((cleanUp) => cleanUp());
      this.#cleanUps = undefined;
      if (this.#owner.entry.resetOnUnmount)
        dispatch(engine, 'draftReset', { key: reader.target.key, path: [], before });
    });
  }
}
