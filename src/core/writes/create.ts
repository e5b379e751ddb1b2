// Creates a record.
import { hasRecordFields } from '../conventions/envelopes';
import { looksSecret } from '../conventions/secret-names';
import { markWhole } from '../engine/origins';
import type { Commit, OutgoingRecord, Saving, Turn } from '../engine/types/write';
import { sendFields } from '../engine/uploads';
import type { Id } from '../entities/keys';
import { succeeded } from '../entities/result';
import { type Target, recordOf } from '../entities/target';
import { pickBy } from '../helpers/objects';
import { type SaveReply, createRecord } from '../http/writes';
import { setRealId } from '../ids/temporary';
import type { Fields } from '../json/json';
import { FILE, replaceMarks } from '../json/marks';
import { touches } from '../json/overlapping';
import { evict } from '../loads/removal';
import type { Edit } from '../merging/edits';
import { merge } from '../merging/shape';
import type { Fact } from '../slice/actions';
import { incomingRecord, insertionOf } from '../slice/records/incoming';
import { newRecord } from '../slice/records/new-records';
import { confirmedValue } from '../slice/selectors';
import type { StoredRecord } from '../slice/slice';
import { find } from '../slice/table';
import { temporaryId } from '../slice/temporary-ids';
import { confirm, followLists, refetchItsLists, startReadBack } from './confirm';
import { review } from './review';
import { causeOf, checkPresent, editsToSend, isDeleted } from './turn';

/**
 * Ends a create that the server has only accepted as a job (202), so the record does not exist yet. The sent fields are
 * stored under a temporary id that no request can use, and join no list.
 */
function confirmJob(turn: Turn, created: Target, fields: Fields): Fields {
  const value = pickBy(replaceMarks(FILE, fields), (name) => !looksSecret(name));
  const fact: Fact = { record: incomingRecord(created, { value }), source: { kind: 'push' } };
  confirm(turn, { fact });
  refetchItsLists(turn);
  return value;
}

function confirmRecord(
  turn: Turn,
  created: Target,
  edits: readonly Edit[],
  sent: OutgoingRecord,
  given: SaveReply,
  newer: StoredRecord | undefined,
): Fields {
  const { engine, target, stamp } = turn;
  const reply = { ...given, value: merge(sent.conceal(given.value), newer?.value ?? {}) };
  const all = sent.conceal(sent.fields);
  // If the reply is a record and lacks a field that was only a default, the server has no such field. A missing field
  // that the user typed is never dismissed that way.
  const isTyped = (name: string): boolean => touches(edits, [name]);
  const fields = hasRecordFields(reply.value, target.entity) ? pickBy(all, isTyped) : all;
  const checks = Object.entries(fields).map(([name, value]) => ({ path: [name], value, stamp, former: [] }));
  const {
    fact,
    checks: open,
    readBack,
  } = review(created, reply, { changes: fields, checks, secrets: sent.secrets });
  turn.connection.trace?.saved({ checks, secrets: sent.secrets }, reply.value);
  if (isDeleted(turn)) {
    confirm(turn);
    return fact.record.value;
  }
  const { id } = created;
  const insertion = id === undefined ? undefined : insertionOf(target, id);
  confirm(turn, { fact, checks: open, ...(insertion && { insertion }) }, newer !== undefined);
  const saved = confirmedValue(engine.slice, created.key) ?? fact.record.value;
  if (readBack !== 'none') startReadBack(turn, created);
  followLists(turn);
  return saved;
}

/** Sends a new record: the defaults with the write's edits applied. */
export async function sendCreate(turn: Turn, saving: Saving): Promise<Commit<Fields>> {
  const { engine, target } = turn;
  const { row } = turn.write;
  const recordsBefore = engine.slice.records;
  const edits = editsToSend(turn);
  const sent = await saving.outgoing(turn, newRecord(target, edits));
  checkPresent(turn);
  const reply = await sendFields(turn, sent.fields, createRecord);
  return () => {
    const id = reply.kind === 'job' ? (row?.id ?? temporaryId()) : (reply.value[target.entity.idField] as Id);
    const created = recordOf(turn.target, id);
    saving.onCreated(created);
    markWhole(engine, created.key);
    if (created.temporary) return succeeded(confirmJob(turn, created, sent.conceal(sent.fields)));
    // If a load or a push delivered the record while this reply was on its way, that data is newer than the reply.
    const known = find(engine.slice.records, created.key);
    const newer = known === find(recordsBefore, created.key) ? undefined : known;
    if (row) setRealId(engine, row.id, id);
    const saved = confirmRecord(turn, created, edits, sent, reply, newer);
    if (newer?.deleted) evict(engine, created, causeOf(turn, 'invalidate'));
    return succeeded(saved);
  };
}
