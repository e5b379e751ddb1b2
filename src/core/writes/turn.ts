// What a write asks about its record, before it goes out and after the reply.
import { noteSkipped } from '../engine/hooks';
import type { Turn } from '../engine/types/write';
import { type Refusal, fail, throwRefusal } from '../entities/failure';
import { goneRefusal, idleRefusal } from '../entities/result';
import type { Target } from '../entities/target';
import type { Cause, Reason } from '../http/connection';
import type { Edit } from '../merging/edits';
import { isGone } from '../slice/descendants';
import { writeOf } from '../slice/selectors';
import type { StoredRecord } from '../slice/slice';
import { find } from '../slice/table';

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

/** The top-level fields that a write edits. */
export const editedFields = (turn: Turn): string[] =>
  editsToSend(turn).flatMap(({ path }) => path.slice(0, 1));

/** The stored entry of a write's record, or an empty object. */
export const storedAt = ({ engine, target }: Turn): Partial<StoredRecord> =>
  find(engine.slice.records, target.key) ?? {};

/** Whether a write's record, or its parent, has been deleted by now. */
export const isDeleted = ({ engine, target }: Turn): boolean => isGone(engine.slice, target);

/** Throws if the record, or its parent, was deleted while the write waited. */
export function checkPresent(turn: Turn): void {
  if (!isDeleted(turn)) return;
  noteSkipped(turn.engine, turn.target, 'deleted');
  throwRefusal(goneRefusal(turn.target));
}

/** The cause of a load that a write leads to. */
export const causeOf = ({ connection }: Turn, reason: Reason = 'after-write'): Cause => ({
  reason,
  by: connection.trace,
});
