// Calls a record's custom action.
import { hasRecordFields } from '../conventions/envelopes';
import { dispatch, nextStamp } from '../engine/engine';
import { loadsOf } from '../engine/load-queues';
import { relationsOf, withRelated } from '../engine/relations';
import { sessionGuard } from '../engine/session';
import type { Commit, Turn, Writer } from '../engine/types/write';
import { refusalOf } from '../entities/failure';
import { type Result, succeeded } from '../entities/result';
import { runCallback } from '../helpers/callbacks';
import { type ActionRequest, callAction } from '../http/actions';
import type { RecordReply } from '../http/records';
import { currentTarget } from '../ids/current';
import { type Fields, toJson } from '../json/json';
import type { Path } from '../json/path';
import { revive } from '../loads/reloads';
import type { Edit } from '../merging/edits';
import { promisesOf } from '../ordering/pending';
import type { Fact } from '../slice/actions';
import { withoutAliases } from '../slice/aliases';
import { isRevivable } from '../slice/descendants';
import { incomingRecord } from '../slice/records/incoming';
import { confirmedValue, queueOf, shownValue } from '../slice/selectors';
import type { Write } from '../slice/slice';
import { find } from '../slice/table';
import { pendingReadBack } from './basis';
import { confirm, followLists, startReadBack } from './confirm';
import { type Listener, enqueue, refuseWrite } from './queue';
import { checkPresent, editsToSend, isDeleted, noRecordRefusal, storedAt } from './turn';

/** What to show until an action is answered: some fields, or a function that gets the shown record and returns them. */
export type Optimism<T = Fields> = Partial<T> | ((record: T) => Partial<T>);

/**
 * What to store from an action's reply. Optimistic fields that the reply leaves out are kept, and marked as not yet
 * seen on the server (`presumed`).
 */
function factOf(turn: Turn, reply: RecordReply | undefined): Fact | undefined {
  const { value: shown = {} } = reply ?? {};
  const open = editsToSend(turn).filter(({ path }) => !Object.hasOwn(shown, path.join()));
  if (!open.length) return reply && { record: incomingRecord(turn.target, reply), source: { kind: 'push' } };
  const presumed = Object.fromEntries(open.map(({ path, value }) => [path.join(), value]));
  return {
    record: incomingRecord(turn.target, { ...reply, value: { ...presumed, ...shown } }),
    source: {
      kind: 'write',
      sent: Object.keys(presumed),
      presumed: open.map(({ path }) => path),
      isUnclear: true,
    },
  };
}

async function sendCall(turn: Turn, request: ActionRequest): Promise<Commit<unknown>> {
  const { engine, connection } = turn;
  const readBack = pendingReadBack(turn);
  if (readBack) await readBack;
  const wasDeleted = isRevivable(engine.slice, turn.target);
  if (!wasDeleted) checkPresent(turn);
  const { value: known, spelling } = storedAt(turn);
  const { content, record } = await callAction(turn.target, request, { known, spelling }, connection);
  return () => {
    const { target } = turn;
    const isWrite = request.method !== 'GET';
    const isKept = wasDeleted || !isDeleted(turn);
    const fact = isKept ? factOf(turn, record) : undefined;
    const hasMoved = confirm(turn, fact && { fact });
    const value =
      fact && record
        ? withRelated({ engine, slice: engine.slice, target }, confirmedValue(engine.slice, target.key))
        : content;
    if (fact && wasDeleted) revive(engine, target, connection.trace);
    else if (isWrite || hasMoved) followLists(turn, hasMoved);
    const isWatched = find(engine.slice.records, target.key) ?? loadsOf(engine).has(target.key);
    const lacksRecord = !record || !hasRecordFields(record.value, target.entity);
    if (fact?.source.kind === 'write' || (isWrite && isKept && isWatched && lacksRecord))
      startReadBack(turn, target);
    return succeeded(value ?? null);
  };
}

/** The edits that an optimistic action shows, on top of the writes queued before it. */
function optimisticEdits({ engine, target }: Writer, optimism: Optimism, stamp: number): Edit[] {
  const shown = shownValue(engine.slice, currentTarget(engine, target).key, stamp);
  if (!shown) return [];
  const fields = toJson(typeof optimism === 'function' ? optimism(shown) : optimism, [
    'optimistic',
  ]) as Fields;
  return Object.entries(fields)
    .flatMap(
      ([name, given]): [Path, unknown][] =>
        relationsOf(target)?.toIds(engine, target, [[name], given]) ?? [[[name], given]],
    )
    .map(([path, value]) => ({ path, value, stamp }));
}

/**
 * Runs an `optimistic` function again as each earlier write ends. If the first of two likes fails, the second then
 * shows +1 and not +2.
 */
function reviseAfterEarlier(writer: Writer, optimism: Optimism, stamp: number): void {
  const { engine, target } = writer;
  const isSameSession = sessionGuard(engine);
  const revise = (): void => {
    if (!isSameSession()) return;
    const edits = optimisticEdits(writer, optimism, stamp);
    dispatch(engine, 'writeRevised', { key: currentTarget(engine, target).key, stamp, edits });
  };
  for (const outcome of promisesOf(engine, queueOf(engine.slice, target.key)))
    void outcome.then(() => runCallback(revise));
}

/** Queues a custom action among the record's writes. */
export function queueCall(
  writer: Writer,
  { optimistic, ...request }: ActionRequest & { optimistic?: Optimism },
  listener: Listener<unknown>,
): Promise<Result<unknown>> {
  const { engine, entry } = writer;
  const refusal = noRecordRefusal(writer.target);
  if (refusal) return refuseWrite(writer, refusal, listener);
  const pinned: Writer = { engine, entry, target: withoutAliases(writer.target) };
  const stamp = nextStamp(engine);
  let edits: Edit[];
  try {
    edits = optimistic ? optimisticEdits(pinned, optimistic, stamp) : [];
  } catch (error) {
    return refuseWrite(writer, refusalOf(error), listener);
  }
  if (typeof optimistic === 'function') reviseAfterEarlier(pinned, optimistic, stamp);
  const write: Write = { stamp, kind: 'call', edits, optimistic: optimistic !== undefined };
  return enqueue(writer, write, (turn) => sendCall(turn, request), listener);
}
