// What all writes do before they go out, and once the server has confirmed them.
import { followMoves } from '../cache/moves';
import { tellOlderLoads } from '../cache/ordering';
import type { Edit } from '../edits/edits';
import { dispatch } from '../engine/engine';
import { goneRefusal, idleRefusal } from '../engine/result';
import { type Refusal, fail, throwRefusal } from '../entities/failure';
import type { Target } from '../entities/target';
import { refetchAround, refetchCollection, refetchFiltered, refetchUpdated } from '../loads/refetch';
import { readBackAll } from '../loads/reloads';
import type { Confirmed } from '../store/actions';
import { isGone } from '../store/descendants';
import { writeOf } from '../store/selectors';
import type { StoredRecord } from '../store/slice';
import { find } from '../store/table';
import type { Turn } from './queue';

/** The refusal for a delete or a call on a target that has no record: it is idle, or in create mode. */
export function noRecordRefusal(target: Target): Refusal | undefined {
  if (target.idle) return idleRefusal(target);
  return target.kind === 'create' ? fail('invalid', 'Create mode has no record yet.').refusal : undefined;
}

/**
 * A queued write's current edits. When an earlier write is confirmed, the edits that it saved are removed from here.
 */
export const editsToSend = ({ engine, target, stamp }: Turn): readonly Edit[] =>
  writeOf(engine.slice, target.key, stamp)?.edits ?? [];

/** Throws if the record, or its parent, was deleted while the write waited. */
export function checkPresent(turn: Turn): void {
  if (!isDeleted(turn)) return;
  turn.engine.tracer?.skipped(turn.target, 'deleted');
  throwRefusal(goneRefusal(turn.target));
}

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
export function followLists({ engine, entry, target, kind, lists }: Turn, hasMoved = false): void {
  if (hasMoved) return refetchCollection(engine, target);
  if (entry.refetchOnWrite === false) return;
  if (kind === 'update') refetchUpdated(engine, target, lists);
  else refetchFiltered(engine, target, 'after-write');
}

/** Starts to read a record back, unless the app has turned that off. */
export function startReadBack({ engine, send }: Turn, target: Target): void {
  if (target.entity.options.readBack !== false) readBackAll(engine, target, send);
}

/** The top-level fields that a write edits. */
export const editedFields = (turn: Turn): string[] =>
  editsToSend(turn).flatMap(({ path }) => path.slice(0, 1));

/** The stored entry of a write's record, or an empty object. */
export const storedAt = ({ engine, target }: Turn): Partial<StoredRecord> =>
  find(engine.slice.records, target.key) ?? {};

/** Whether a write's record, or its parent, has been deleted by now. */
export const isDeleted = ({ engine, target }: Turn): boolean => isGone(engine.slice, target);

/** Refreshes all lists that may hold a write's record, when we cannot tell whether that record exists. */
export function refetchItsLists({ engine, target }: Turn): void {
  refetchAround(engine, target, 'after-write');
}
