// What all writes do once the server has confirmed them.
import { dispatch } from '../engine/engine';
import type { Turn } from '../engine/types/write';
import type { Target } from '../entities/target';
import { refetchAround, refetchCollection, refetchFiltered, refetchUpdated } from '../loads/refetch';
import { readBackAll } from '../loads/reloads';
import { tellOlderLoads } from '../ordering/attempts';
import { followMoves } from '../ordering/moves';
import type { Confirmed } from '../slice/actions';
import { causeOf } from './turn';

/**
 * Ends a write and stores its result. Returns whether the record has moved to another parent. With `isOld`, the result
 * does not override the replies of running loads.
 */
export function confirm(
  { engine, target, stamp }: Turn,
  result: Omit<Confirmed, 'key' | 'stamp'> = {},
  isOld = false,
): boolean {
  const { fact, insertion } = result;
  const before = engine.slice;
  if (fact) tellOlderLoads(engine, { facts: isOld ? [] : [fact], insertion });
  dispatch(engine, 'writeConfirmed', { key: target.key, stamp, ...result });
  return followMoves(engine, target, before);
}

/** Refreshes the lists that a write may have changed. */
export function followLists(turn: Turn, hasMoved = false): void {
  const { engine, entry, target, kind, lists } = turn;
  const cause = causeOf(turn);
  if (hasMoved) return refetchCollection(engine, target, cause);
  if (entry.refetchOnWrite === false) return;
  if (kind === 'update') refetchUpdated(engine, target, cause, lists);
  else refetchFiltered(engine, target, cause);
}

/** Starts to read a record back, unless the app has turned that off. */
export function startReadBack(turn: Turn, target: Target): void {
  if (target.entity.options.readBack !== false)
    readBackAll(turn.engine, target, causeOf(turn, 'read-back'), turn.send);
}

/** Refreshes all lists that may hold a write's record, when we cannot tell whether that record exists. */
export function refetchItsLists(turn: Turn): void {
  refetchAround(turn.engine, turn.target, causeOf(turn));
}
