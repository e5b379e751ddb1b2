// The loads that always make a request of their own: `refresh`, and the read-back after a write.
import { insertionOf } from '../cache/incoming';
import { tellOlderLoads } from '../cache/ordering';
import { type Engine, dispatch } from '../engine/engine';
import { onePerView, readersOf } from '../engine/readers';
import { sessionGuard } from '../engine/session';
import type { Refusal } from '../entities/failure';
import { prefixUnder, queryOf } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Cause } from '../http/connection';
import type { Send } from '../http/transport';
import { isGone, isRevivable, withDescendants } from '../store/descendants';
import { invalidateKeys } from './invalidate';
import { type LoadOptions, load } from './loads';
import { refetchAround } from './refetch';

/** Once a deleted record is back, so are its rows, and what is under it is loaded again. */
export function revive(engine: Engine, target: Target): void {
  const { key, id } = target;
  const keys = withDescendants(engine.slice, target).filter((each) => each !== key);
  const insertion = id === undefined ? undefined : insertionOf(target, id);
  const mounted = [...engine.readers.keys()].filter((each) => each.startsWith(prefixUnder(key)));
  tellOlderLoads(engine, { insertion });
  dispatch(engine, 'revived', { key, keys, ...(insertion && { insertion }) });
  void invalidateKeys(engine, [...new Set([...keys, ...mounted])], 'invalidate');
  refetchAround(engine, target, 'invalidate');
}

/** Loads a target by a request that has not gone out yet. A deleted record that the server has comes back. */
export async function reload(
  engine: Engine,
  target: Target,
  cause: Cause,
  options: LoadOptions,
): Promise<Refusal | undefined> {
  const isSameSession = sessionGuard(engine);
  const wasDeleted = isRevivable(engine.slice, target);
  const refusal = await load(engine, target, cause, { ...options, again: true, revives: true });
  if (wasDeleted && isSameSession() && !isGone(engine.slice, target)) revive(engine, target);
  return refusal;
}

/** Reads what the server has made of a write. A failure says nothing, so it does not show. */
export const readBack = (
  engine: Engine,
  target: Target,
  cause: Cause,
  send: Send | undefined,
): Promise<Refusal | undefined> => reload(engine, target, cause, { isAwaited: true, isQuiet: true, send });

/** Reads a record back with the writer's query, and with each other that is on screen. */
export function readBackAll(engine: Engine, target: Target, send: Send | undefined): void {
  const mounted = onePerView(readersOf(engine, target.key).filter(({ entry }) => entry.load));
  const isCovered = mounted.some((reader) => queryOf(reader.target.view) === target.view);
  for (const source of isCovered ? mounted : [{ target, send }, ...mounted])
    void readBack(engine, source.target, 'read-back', source.send);
}
