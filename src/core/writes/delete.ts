// Deletes a record.
import { nextStamp } from '../engine/engine';
import { noteSkipped } from '../engine/hooks';
import type { Commit, Turn, Writer } from '../engine/types/write';
import type { Id } from '../entities/keys';
import { lockOf } from '../entities/locks';
import { type Result, succeeded } from '../entities/result';
import { runCallback } from '../helpers/callbacks';
import { deleteRecord } from '../http/writes';
import { evict } from '../loads/removal';
import type { Write } from '../slice/slice';
import { loadBasis, pendingReadBack } from './basis';
import { followLists } from './confirm';
import { type Listener, enqueue, isOptimistic, joinPending, refuseWrite } from './queue';
import { learnFromRefusal } from './refused';
import { causeOf, isDeleted, noRecordRefusal, storedAt } from './turn';

/** Sends a delete. If the record is gone already, the delete succeeds without a request. */
export async function sendDelete(turn: Turn): Promise<Commit<null>> {
  const { engine, stamp, connection } = turn;
  const isPresent = (): boolean => !isDeleted(turn);
  const readBack = pendingReadBack(turn);
  if (readBack) await readBack;
  if (lockOf(turn.target.entity).usesEtag && isPresent()) {
    await loadBasis(turn, [], false).catch((error: unknown) => {
      if (isPresent()) throw error;
    });
  }
  if (isPresent()) {
    const { target } = turn;
    const { value: known, etag } = storedAt(turn);
    await learnFromRefusal(turn, deleteRecord(target, { known, etag }, connection), etag);
  } else noteSkipped(engine, turn.target, 'deleted');
  return () => {
    evict(engine, turn.target, causeOf(turn), stamp);
    followLists(turn);
    return succeeded(null);
  };
}

/** Queues a delete, and calls the entry's `onDel` if it succeeds. */
export function queueDelete(writer: Writer, listener: Listener<null>): Promise<Result<null>> {
  const refusal = noRecordRefusal(writer.target);
  if (refusal) return refuseWrite(writer, refusal, listener);
  const pending = joinPending(writer, 'del', listener);
  if (pending) return pending;
  const write: Write = {
    stamp: nextStamp(writer.engine),
    kind: 'del',
    edits: [],
    optimistic: isOptimistic(writer),
  };
  return enqueue(writer, write, sendDelete, (result) => {
    const { entry, target } = writer;
    if (result.ok) runCallback(() => entry.onDel?.({ id: target.id as Id, parentId: target.parent?.id }));
    listener(result);
  });
}
