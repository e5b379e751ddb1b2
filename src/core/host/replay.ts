// Sends and ends the writes that a plugin has held, by the same steps as the ordinary queue.
import { draftListening } from '../drafts/ignored';
import { changeSlice } from '../engine/change-slice';
import { type Engine, dispatch } from '../engine/engine';
import type { Host } from '../engine/types/host';
import type { Commit, Saving, Turn, WriteTurn } from '../engine/types/write';
import { withoutReadOnly } from '../entities/fields/restricted';
import type { Id } from '../entities/keys';
import { type Result, succeeded } from '../entities/result';
import { type Target, recordOf } from '../entities/target';
import { setRealId } from '../ids/temporary';
import type { Fields } from '../json/json';
import { evict } from '../loads/removal';
import { type Edit, applyEdits } from '../merging/edits';
import type { Fact } from '../slice/actions';
import { incomingRecord, insertionOf } from '../slice/records/incoming';
import { confirmedValue, writeOf } from '../slice/selectors';
import type { Write } from '../slice/slice';
import { confirm, followLists } from '../writes/confirm';
import { sendCreate } from '../writes/create';
import { sendDelete } from '../writes/delete';
import { commitWrite, performWrite, startTurn } from '../writes/steps';
import { sendUpdate } from '../writes/update/send';
import { engineBehind } from './host';
import { type Amendment, amendTurn, asOutgoing, turnBehind } from './turns';
import { type WaitingWrite, showWrite } from './waiting';

/** How to send a write that has waited. Its schema has run when it was saved. */
export interface Replay extends Omit<Amendment, 'fields'>, Pick<Saving, 'sendsAll'> {
  /** For an update, the edits that are still to be sent. Default: all. */
  edits?: readonly Edit[];
  /** What the schema has made of the edits. For a create, these are all of its fields. */
  sent: readonly Edit[];
}

/** The server's reply to {@link sendWrite}, which has yet to be stored. */
interface Answered {
  by: 'reply';
  turn: WriteTurn;
  commit: Commit<unknown>;
}

/** A write that is done without a request of its own. */
interface Known {
  /** `read`: this tab has found it done on the server. `save`: another write of this tab has made up for it. */
  by: 'read' | 'save' | 'other-tab';
  /** The id of a create's record. */
  id?: Id;
  /** The record's new fields. A create's record is by default what the store has, or else its row. */
  value?: Fields;
}

/** How a write has come to be done. */
export type WriteOutcome = Answered | Known;

function turnOf(engine: Engine, waiting: WaitingWrite, saving?: Saving): Turn {
  const { target, stamp } = waiting;
  changeSlice(engine, (tx) => showWrite(tx, waiting));
  const write = writeOf(engine.slice, target.key, stamp) as Write;
  return startTurn(
    { engine, entry: {} },
    target,
    write,
    'replay',
    { slice: engine.slice, key: target.key },
    saving,
  );
}

const savingOf = ({ target, kind }: WaitingWrite, { sent, sendsAll }: Replay): Saving => ({
  ...draftListening,
  sendsAll,
  seen: {},
  check: () => undefined,
  outgoing: (_, typed) =>
    asOutgoing(applyEdits(kind === 'create' ? {} : withoutReadOnly(target.entity, typed), sent)),
  onCreated: () => undefined,
});

function perform(turn: Turn): Promise<Commit<unknown>> {
  if (!turn.saving) return sendDelete(turn);
  return (turn.kind === 'create' ? sendCreate : sendUpdate)(turn, turn.saving);
}

/** Sends a waiting write, through all `aroundWrite` hooks. It throws if that fails, and the write then still waits. */
export async function sendWrite(host: Host, waiting: WaitingWrite, replay: Replay): Promise<WriteOutcome> {
  const engine = engineBehind(host);
  const { target, stamp, kind } = waiting;
  const turn = turnOf(engine, waiting, kind === 'del' ? undefined : savingOf(waiting, replay));
  const edits = replay.edits?.map((edit) => ({ ...edit, stamp }));
  if (edits) dispatch(engine, 'writeRevised', { key: target.key, stamp, edits });
  return { by: 'reply', turn, commit: await performWrite(turnBehind(amendTurn(turn, replay)), perform) };
}

/** Stores a write's end as a push would, since no reply says more. */
function commitKnown(turn: Turn, { by, id, value }: Known): Result<unknown> {
  const { engine, target, stamp, kind, write } = turn;
  const pushed = (record: Target, fields: Fields): Fact => ({
    record: incomingRecord(record, { value: fields }),
    source: { kind: 'push' },
  });
  if (kind === 'del')
    evict(engine, target, { reason: 'after-write', by: by === 'other-tab' ? by : undefined }, stamp);
  else if (write.row && id !== undefined) {
    const created = recordOf(target, id);
    const record = value ??
      confirmedValue(engine.slice, created.key) ?? { ...write.row.value, [target.entity.idField]: id };
    setRealId(engine, write.row.id, id);
    confirm(turn, { fact: pushed(created, record), insertion: insertionOf(target, id) });
  } else
    confirm(turn, value && confirmedValue(engine.slice, target.key) ? { fact: pushed(target, value) } : {});
  if (by === 'read') followLists(turn);
  return succeeded(value ?? null);
}

/**
 * Takes a waiting write out of the slice as done. If this tab is the first to know, the `afterWrite` hooks hear of it,
 * just after `onStored` has got the record.
 */
export function endWrite(
  host: Host,
  waiting: WaitingWrite,
  outcome: WriteOutcome,
  onStored?: (record: Fields | undefined) => void,
): Result<unknown> {
  const turn = outcome.by === 'reply' ? turnBehind(outcome.turn) : turnOf(engineBehind(host), waiting);
  const commit: Commit<unknown> = () => {
    const result = outcome.by === 'reply' ? outcome.commit() : commitKnown(turn, outcome);
    if (result.ok) onStored?.((result.value ?? undefined) as Fields | undefined);
    return result;
  };
  return outcome.by === 'reply' || outcome.by === 'read' ? commitWrite(turn, commit) : commit();
}
