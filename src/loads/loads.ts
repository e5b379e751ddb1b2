// Loads records and lists. One key's loads take turns, and equal ones are shared.
import { type Engine, type Load, type Reader, dispatch } from '../engine/engine';
import { release } from '../engine/garbage';
import { creationOf, pendingDeletes } from '../engine/pending';
import { notifyReaders } from '../engine/readers';
import { deferred, goneRefusal, idleRefusal } from '../engine/result';
import { type Refusal, refusalOf } from '../entities/failure';
import { type Target, relocate } from '../entities/target';
import { type Send, cancelled } from '../http/transport';
import { isGone, isRevivable } from '../store/descendants';
import { freshSince, loadableOf, presumedOf } from '../store/selectors';
import { countFailure, restartPoll } from './polls';
import { type Reading, mayLackRow, readTarget, storeReading } from './reading';

/** How to load. */
export interface LoadOptions {
  /** The list's next page. */
  more?: boolean;
  /** Does not share a load that has already started. */
  again?: boolean;
  /** Goes on even if no entry is mounted. */
  isAwaited?: boolean;
  /** Shows in no state object, unless the app comes to ask for the same. */
  isQuiet?: boolean;
  /** Goes out for a deleted record too. */
  revives?: boolean;
  send?: Send;
}

/** Whether a target's data is missing, failed, presumed or older than `staleTime`. */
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

/** A delete that is still unanswered may have happened between two of the pages that were just read. */
async function reloadAfterDeletes(engine: Engine, { target, send }: Load): Promise<void> {
  const results = await Promise.all(pendingDeletes(engine, target.collection));
  if (!results.some(({ ok }) => ok)) return;
  // Should this load fail, the next `more` takes its place.
  dispatch(engine, 'shifted', target.key);
  await load(engine, target, { again: true, send });
}

async function run(engine: Engine, current: Load, before: Load | undefined): Promise<Refusal | undefined> {
  const { target, controller } = current;
  const { key, query } = target;
  const { loads } = engine.session;
  let reading: Reading | undefined;
  let refusal: Refusal | undefined;
  if (before) await before.done;
  try {
    do reading = await readTarget(engine, current);
    while (reading && mayLackRow(reading, target.collection));
  } catch (error) {
    refusal = refusalOf(error);
  }
  if (controller.signal.aborted) return cancelled().refusal;

  const waiting = loads.get(key)?.slice(1) ?? [];
  if (waiting.length) loads.set(key, waiting);
  else loads.delete(key);
  if (reading && !refusal && (current.revives || !isGone(engine.slice, target))) {
    storeReading(engine, current, reading);
    if (reading.spansPages) void reloadAfterDeletes(engine, current);
  }
  countFailure(engine, key, refusal);
  if (isGone(engine.slice, target)) refusal = (current.revives && refusal) || goneRefusal(target);
  else if (refusal && !current.isQuiet)
    dispatch(engine, 'loadFailed', { key, query, failure: refusal.failure });
  notifyReaders(engine, key);
  release(engine, key);
  restartPoll(engine, key, loadFor);
  return refusal;
}

/** Loads a target. The promise gives why that failed, if it did. */
export function load(
  engine: Engine,
  target: Target,
  options: LoadOptions = {},
): Promise<Refusal | undefined> {
  const { key, idle, kind } = target;
  const { more = false, again, isAwaited = false, isQuiet = false, send } = options;
  const { loads, realIds } = engine.session;
  if (idle) return Promise.resolve(idleRefusal(target));
  if (kind === 'create') return Promise.resolve(undefined);
  const revives = options.revives === true && isRevivable(engine.slice, target);
  if (!revives && isGone(engine.slice, target)) return Promise.resolve(goneRefusal(target));
  const creation = creationOf(engine, target);
  if (creation) {
    return creation.then((result) =>
      result.ok ? load(engine, relocate(target, realIds), options) : goneRefusal(target),
    );
  }

  const queue = loads.get(key) ?? [];
  const isEqual = (other: Load): boolean =>
    other.more === more && other.revives === revives && other.target.query === target.query;
  const shared = queue.findLast((other) => isEqual(other) && !(again && other.attempt));
  if (shared) {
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
    more,
    revives,
    send,
    controller: new AbortController(),
    done,
    isAwaited,
    isQuiet,
  };
  loads.set(key, [...queue, added]);
  resolve(run(engine, added, queue.at(-1)));
  notifyReaders(engine, key);
  return done;
}

/** Loads what a mounted entry shows. */
export function loadFor(engine: Engine, { target, send }: Reader): void {
  void load(engine, target, { send });
}

/** Aborts a key's loads, unless something still waits for them. */
export function abortUnneeded(engine: Engine, key: string): void {
  const { loads } = engine.session;
  const queue = loads.get(key);
  if (!queue || engine.readers.has(key) || queue.some(({ isAwaited }) => isAwaited)) return;
  loads.delete(key);
  for (const { controller } of queue) controller.abort();
}
