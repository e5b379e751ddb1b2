// Calls a list's action, such as one that changes many records.
import { nextStamp } from '../engine/engine';
import type { Commit, Turn, Writer } from '../engine/types/write';
import { type Result, idleRefusal, succeeded } from '../entities/result';
import { type ActionRequest, callListAction } from '../http/actions';
import type { RecordReply } from '../http/records';
import { refetchEntity } from '../loads/refetch';
import { storeLoaded } from '../ordering/attempts';
import { followMoves } from '../ordering/moves';
import { incomingRecord } from '../slice/records/incoming';
import type { Write } from '../slice/slice';
import { find } from '../slice/table';
import { confirm } from './confirm';
import { type Listener, enqueue, refuseWrite } from './queue';
import { causeOf, checkPresent } from './turn';

function storeRows({ engine, target }: Turn, rows: RecordReply[]): void {
  const before = engine.slice;
  const records = rows
    .map((row) => incomingRecord(target, row))
    .filter(({ key }) => !find(before.records, key)?.deleted);
  storeLoaded(engine, { key: target.key, source: { kind: 'push' }, records });
  followMoves(engine, target, before);
}

async function sendListCall(turn: Turn, request: ActionRequest): Promise<Commit<unknown>> {
  checkPresent(turn);
  const { content, rows } = await callListAction(turn.target, request, turn.connection);
  return () => {
    if (rows) storeRows(turn, rows);
    confirm(turn);
    if (request.method !== 'GET' && turn.entry.refetchOnWrite !== false)
      refetchEntity(turn.engine, turn.target, causeOf(turn));
    return succeeded(content ?? null);
  };
}

/** Queues an action behind the list's earlier actions. */
export function queueListCall(
  writer: Writer,
  request: ActionRequest,
  listener: Listener<unknown>,
): Promise<Result<unknown>> {
  if (writer.target.idle) return refuseWrite(writer, idleRefusal(writer.target));
  const write: Write = { stamp: nextStamp(writer.engine), kind: 'call', edits: [], optimistic: false };
  return enqueue(writer, write, (turn) => sendListCall(turn, request), listener);
}
