// Calls a custom action.
import { nextStamp } from '../engine/engine';
import type { Result } from '../engine/result';
import { type ActionRequest, callAction } from '../http/api';
import type { Write } from '../store/slice';
import { checkPresent, confirm, noRecordRefusal } from './confirm';
import { type Commit, type Turn, type Writer, enqueue, refuseWrite } from './queue';

async function sendCall(turn: Turn, request: ActionRequest): Promise<Commit<unknown>> {
  checkPresent(turn);
  const { content, record } = await callAction(turn.target, request, turn.connection);
  return () => {
    const saved = confirm(turn, record);
    return record ? saved : (content ?? null);
  };
}

/** Queues a custom action among the record's writes. */
export function queueCall(writer: Writer, request: ActionRequest): Promise<Result<unknown>> {
  const refusal = noRecordRefusal(writer.target);
  if (refusal) return refuseWrite(writer, refusal);
  const write: Write = { stamp: nextStamp(writer.engine), kind: 'call', edits: [], optimistic: false };
  return enqueue(writer, write, (turn) => sendCall(turn, request));
}
