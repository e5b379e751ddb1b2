// Loads records and lists. Loads of the same key run one after another, and identical loads share a request.
import { type Engine, dispatch } from '../engine/engine';
import { hooksOf, noteSkipped } from '../engine/hooks';
import { abortLoad, addLoad, loadsOf, removeLoad } from '../engine/load-queues';
import { notifyReaders, readersByKey } from '../engine/readers';
import type { Load } from '../engine/types/load';
import type { Reader } from '../engine/types/reader';
import { type Refusal, refusalOf } from '../entities/failure';
import type { Id } from '../entities/keys';
import { goneRefusal, idleRefusal } from '../entities/result';
import type { Target } from '../entities/target';
import { release } from '../garbage/collecting';
import { deferred } from '../helpers/promises';
import type { Cause, Reason } from '../http/connection';
import { type Send, cancelled } from '../http/transport';
import { currentTarget } from '../ids/current';
import { creationOf } from '../ids/temporary';
import { pendingDeletes } from '../ordering/pending';
import { isGone, isRevivable } from '../slice/descendants';
import { freshSince, loadableOf, presumedOf } from '../slice/selectors';
import { type Reading, endAttempt, mayLackRow, readTarget, storeReading } from './attempt';

/** How to load. */
export interface LoadOptions {
  /** Does not share a load that has already started. */
  again?: boolean;
  /** Goes on even if no entry is mounted. */
  isAwaited?: boolean;
  /** Keeps the load and its failure out of the state objects, unless the app then asks for the same load. */
  isQuiet?: boolean;
  /** Sends the request even if the record is marked as deleted. */
  revives?: boolean;
  /** The id of an updated record, if that update is the only reason to reload the list. */
  updated?: Id;
  send?: Send;
}

/**
 * Whether a target needs a load: its data is missing, invalidated or older than `staleTime`, its last load failed, or
 * it has saved values that the server has not shown yet.
 */
export function isStale(
  { slice }: Engine,
  target: Target,
  staleTime = target.entity.options.staleTime ?? 0,
): boolean {
  const loadedAt = freshSince(slice, target);
  if (loadedAt === undefined || loadableOf(slice, target)?.failure) return true;
  if (presumedOf(slice, target.key).length && target.entity.options.readBack !== false) return true;
  // The clock of a server that rendered the page may be ahead of this one.
  return Math.abs(Date.now() - loadedAt) >= staleTime;
}

/**
 * Reloads a list once its pending deletes succeed. A delete may have happened between two of the pages that were just
 * read, and then a row was skipped.
 */
async function reloadAfterDeletes(engine: Engine, { target, send }: Load): Promise<void> {
  const deletes = pendingDeletes(engine, target.collection);
  const results = await Promise.all(deletes.map(({ done }) => done));
  const last = deletes[results.findLastIndex(({ ok }) => ok)];
  if (!last) return;
  // Mark the list first, so that if this load fails, the next `more` reads all pages again.
  dispatch(engine, 'shifted', target.key);
  await load(engine, target, { reason: 'after-write', by: last.trace }, { again: true, send });
}

/** Stores a load's result or failure. Returns the refusal if the load failed. */
function finish(
  engine: Engine,
  current: Load,
  reading: Reading | undefined,
  refusal: Refusal | undefined,
): Refusal | undefined {
  const { revives, isQuiet } = current;
  if (reading && (revives || !isGone(engine.slice, current.target))) {
    storeReading(engine, current, reading);
    if (reading.spansPages) void reloadAfterDeletes(engine, current);
  }
  const target = currentTarget(engine, current.target);
  const { key, view } = target;
  const isDeleted = isGone(engine.slice, target);
  if (refusal && !isDeleted && !isQuiet) dispatch(engine, 'loadFailed', { key, view, refusal });
  notifyReaders(engine, key);
  release(engine, key);
  for (const hooks of hooksOf(engine)) hooks.afterLoad?.(target, refusal, reading?.attempt.stamp);
  if (!isDeleted) return refusal;
  return revives && refusal ? refusal : goneRefusal(target);
}

async function run(engine: Engine, current: Load, before: Load | undefined): Promise<Refusal | undefined> {
  let reading: Reading | undefined;
  let refusal: Refusal | undefined;
  if (before) await before.done;
  try {
    do reading = await readTarget(engine, current);
    while (reading && mayLackRow(reading, current.target.collection));
  } catch (error) {
    reading = undefined;
    refusal = refusalOf(error);
    for (const hooks of hooksOf(engine)) {
      const handling = hooks.onLoadFailure?.(current.target);
      if (handling && (await handling) === 'handled') refusal = undefined;
    }
  }
  endAttempt(engine, current);
  if (current.controller.signal.aborted) return cancelled().refusal;

  removeLoad(engine, current);
  return finish(engine, current, reading, refusal);
}

/** Loads a target. Resolves to the refusal if the load failed, and otherwise to `undefined`. */
export function load(
  engine: Engine,
  target: Target,
  cause: Cause,
  options: LoadOptions = {},
): Promise<Refusal | undefined> {
  const { key, idle, kind } = target;
  const more = cause.reason === 'more';
  const { again, isAwaited = false, isQuiet = false, updated, send } = options;
  if (idle) {
    noteSkipped(engine, target, 'idle');
    return Promise.resolve(idleRefusal(target));
  }
  if (kind === 'create') return Promise.resolve(undefined);
  // An alias such as `me` may lead to another record by now, so it is loaded even if its last record was deleted.
  const revives =
    (options.revives === true || target.alias !== undefined) && isRevivable(engine.slice, target);
  if (!revives && isGone(engine.slice, target)) {
    noteSkipped(engine, target, 'deleted');
    return Promise.resolve(goneRefusal(target));
  }
  const creation = creationOf(engine, target);
  if (creation) {
    return creation.then((result) =>
      result.ok ? load(engine, currentTarget(engine, target), cause, options) : goneRefusal(target),
    );
  }

  const queue = loadsOf(engine).get(key) ?? [];
  const isEqual = (other: Load): boolean =>
    other.more === more &&
    other.revives === revives &&
    other.target.view === target.view &&
    !other.updated === (updated === undefined);
  const shared = queue.findLast((other) => isEqual(other) && !(again && other.attempt));
  if (shared) {
    noteSkipped(engine, target, 'shared');
    shared.updated?.add(`${updated}`);
    if (isAwaited) shared.isAwaited = true;
    if (shared.isQuiet && !isQuiet) {
      shared.isQuiet = false;
      notifyReaders(engine, key);
    }
    return shared.done;
  }
  const { promise: done, resolve } = deferred<Refusal | undefined>();
  const added: Load = {
    target,
    cause,
    more,
    revives,
    updated: updated === undefined ? undefined : new Set([`${updated}`]),
    send,
    controller: new AbortController(),
    done,
    isAwaited,
    isQuiet,
  };
  addLoad(engine, added);
  resolve(run(engine, added, queue.at(-1)));
  notifyReaders(engine, key);
  return done;
}

/** Loads what a mounted entry shows. */
export function loadFor(engine: Engine, { target, send }: Reader, reason: Reason): void {
  void load(engine, target, { reason }, { send });
}

/** Aborts a key's loads, unless something still waits for them. */
export function abortUnneeded(engine: Engine, key: string): void {
  const queue = loadsOf(engine).get(key) ?? [];
  if (!readersByKey(engine).has(key) && !queue.some(({ isAwaited }) => isAwaited))
    for (const each of queue) abortLoad(engine, each);
}
