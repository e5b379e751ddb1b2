// Calls a custom action.
import { nextStamp } from '../engine/engine';
import { incomingReply } from '../engine/incoming';
import { type Result, succeeded } from '../engine/result';
import { type ActionRequest, callAction } from '../http/actions';
import { isBare } from '../http/records';
import { revive } from '../loads/reloads';
import type { Fact } from '../store/actions';
import { isGone, isRevivable } from '../store/descendants';
import { confirmedValue } from '../store/selectors';
import type { Write } from '../store/slice';
import { find } from '../store/table';
import { checkPresent, confirm, followLists, noRecordRefusal, startReadBack } from './confirm';
import { type Commit, type Turn, type Writer, enqueue, refuseWrite } from './queue';

async function sendCall(turn: Turn, request: ActionRequest): Promise<Commit<unknown>> {
  const { engine, target, connection } = turn;
  const { key } = target;
  const wasDeleted = isRevivable(engine.slice, target);
  if (!wasDeleted) checkPresent(turn);
  const { content, record } = await callAction(
    target,
    request,
    confirmedValue(engine.slice, key),
    connection,
  );
  return () => {
    const isWrite = request.method !== 'GET';
    const isKept = wasDeleted || !isGone(engine.slice, target);
    const fact: Fact | undefined =
      record && isKept
        ? { record: incomingReply(target, record.value, record.etag), source: { kind: 'push' } }
        : undefined;
    const hasMoved = confirm(turn, fact && { fact });
    const value = fact ? confirmedValue(engine.slice, key) : content;
    if (fact && wasDeleted) revive(engine, target);
    else if (isWrite || hasMoved) followLists(turn, hasMoved);
    const hasRecord = find(engine.slice.records, key) ?? engine.session.loads.has(key);
    if (isWrite && isKept && hasRecord && (!record || isBare(record.value, target.entity)))
      startReadBack(turn, target);
    return succeeded(value ?? null);
  };
}

/** Queues a custom action among the record's writes. */
export function queueCall(writer: Writer, request: ActionRequest): Promise<Result<unknown>> {
  const refusal = noRecordRefusal(writer.target);
  if (refusal) return refuseWrite(writer, refusal);
  const write: Write = { stamp: nextStamp(writer.engine), kind: 'call', edits: [], optimistic: false };
  return enqueue(writer, write, (turn) => sendCall(turn, request));
}
