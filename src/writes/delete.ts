// Deletes a record.
import { nextStamp } from '../engine/engine';
import type { Result } from '../engine/result';
import type { Id } from '../entities/keys';
import { deleteRecord } from '../http/api';
import { evict } from '../loads/pushes';
import { isGone } from '../store/descendants';
import type { Write } from '../store/slice';
import { find } from '../store/table';
import { noRecordRefusal } from './confirm';
import { reloadOnConflict } from './lock';
import {
  type Commit,
  type Listener,
  type Turn,
  type Writer,
  enqueue,
  isOptimistic,
  joinPending,
  refuseWrite,
  runCallback,
} from './queue';

/** A record that is gone already counts as deleted. */
async function sendDelete(turn: Turn): Promise<Commit<null>> {
  const { engine, target, stamp, connection } = turn;
  if (!isGone(engine.slice, target)) {
    const etag = find(engine.slice.records, target.key)?.etag;
    await reloadOnConflict(turn, deleteRecord(target, etag, connection));
  }
  return () => {
    evict(engine, target, stamp);
    return null;
  };
}

/** Queues a delete, and tells the entry's `onDel` of its success. */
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
