// The loads that always make a request of their own: `refresh`, and the read-back after a write.
import { type Engine, dispatch } from '../engine/engine';
import { isWholeUnloaded } from '../engine/origins';
import { onePerView, readersByKey, readersOf } from '../engine/readers';
import { sessionGuard } from '../engine/session';
import { type Refusal, isOutOfReach } from '../entities/failure';
import { prefixUnder, queryOf } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Cause } from '../http/connection';
import type { Send } from '../http/transport';
import { currentTarget } from '../ids/current';
import { tellOlderLoads } from '../ordering/attempts';
import { isGone, isRevivable, withDescendants } from '../slice/descendants';
import { insertionOf } from '../slice/records/incoming';
import { isLoadedAlone } from '../slice/selectors';
import { find } from '../slice/table';
import { invalidateKeys } from './invalidate';
import { type LoadOptions, load } from './loads';
import { refetchAround } from './refetch';

/** Restores a deleted record that exists again: it rejoins its lists, and its descendants are loaded again. */
export function revive(engine: Engine, target: Target, by: Cause['by']): void {
  const cause: Cause = { reason: 'invalidate', by };
  const { key, id } = target;
  const keys = withDescendants(engine.slice, target).filter((each) => each !== key);
  const insertion = id === undefined ? undefined : insertionOf(target, id);
  const mounted = [...readersByKey(engine).keys()].filter((each) => each.startsWith(prefixUnder(key)));
  tellOlderLoads(engine, { insertion });
  dispatch(engine, 'revived', { key, keys, ...(insertion && { insertion }) });
  void invalidateKeys(engine, [...new Set([...keys, ...mounted])], cause);
  refetchAround(engine, target, cause);
}

/**
 * Loads a target without sharing a request that has already been sent. If the record is marked as deleted but the
 * server has it, it is restored.
 */
export async function reload(
  engine: Engine,
  target: Target,
  cause: Cause,
  options: LoadOptions,
): Promise<Refusal | undefined> {
  const isSameSession = sessionGuard(engine);
  const wasDeleted = isRevivable(engine.slice, target);
  const refusal = await load(engine, target, cause, { ...options, again: true, revives: true });
  if (wasDeleted && isSameSession() && !isGone(engine.slice, target)) revive(engine, target, cause.by);
  return refusal;
}

/**
 * Reads a record after a write, to see what the server has stored. A failed read says nothing about the write, so the
 * app does not see that failure.
 */
export const readBack = (
  engine: Engine,
  target: Target,
  cause: Cause,
  send: Send | undefined,
): Promise<Refusal | undefined> => reload(engine, target, cause, { isAwaited: true, isQuiet: true, send });

/**
 * Shows a failed read-back as the record's load failure, if the record used to load and is now gone or forbidden. Some
 * servers answer a save of a deleted record with a 204. Where no load has ever worked, the server may just have no route.
 */
export function reportIfGone(engine: Engine, asked: Target, refusal: Refusal | undefined): void {
  const target = currentTarget(engine, asked);
  const { key, view } = target;
  const hasLoaded = isLoadedAlone(find(engine.slice.records, key) ?? {}) && !isWholeUnloaded(engine, key);
  if (refusal && hasLoaded && isOutOfReach(refusal.failure))
    dispatch(engine, 'loadFailed', { key, view, refusal });
}

/** Reads a record back with the writer's query, and with every other query that a mounted entry loads it by. */
export function readBackAll(engine: Engine, target: Target, cause: Cause, send: Send | undefined): void {
  const mounted = onePerView(readersOf(engine, target.key).filter(({ entry }) => entry.load));
  const isCovered = mounted.some((reader) => queryOf(reader.target.view) === target.view);
  for (const source of isCovered ? mounted : [{ target, send }, ...mounted])
    void readBack(engine, source.target, cause, source.send).then((refusal) =>
      reportIfGone(engine, source.target, refusal),
    );
}
