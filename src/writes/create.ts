// Creates a record.
import { hasRecordFields } from '../conventions/envelopes';
import { looksSecret } from '../conventions/secret-names';
import { type Outgoing, outgoingOf } from '../drafts/outgoing';
import type { Verdict } from '../drafts/schema';
import { type Edit, applyEdits, publicEdits } from '../edits/edits';
import { merge } from '../edits/shape';
import { incomingRecord, insertionOf } from '../engine/incoming';
import { succeeded } from '../engine/result';
import { sendFields } from '../engine/uploads';
import { type Id, TEMPORARY } from '../entities/keys';
import { type Target, defaultsOf, recordOf } from '../entities/target';
import { parentFields } from '../entities/urls/queries';
import { type SaveReply, createRecord } from '../http/writes';
import { evict } from '../loads/pushes';
import { refetchAround } from '../loads/refetch';
import type { Fields } from '../paths/json';
import { FILE, replaceMarks } from '../paths/marks';
import type { Fact } from '../store/actions';
import { isGone } from '../store/descendants';
import { confirmedValue } from '../store/selectors';
import type { OptimisticRow, StoredRecord, Write } from '../store/slice';
import { find } from '../store/table';
import { checkPresent, confirm, editsToSend, followLists, startReadBack } from './confirm';
import type { Commit, Turn } from './queue';
import { review } from './review';

/** Hears which record a create has made. */
export type OnCreated = (created: Target) => void;

const newRecord = (target: Target, edits: readonly Edit[]): Fields =>
  applyEdits({ ...defaultsOf(target), ...parentFields(target) }, edits);

// Random, so that it is not met again in a stored slice or a bookmarked URL.
const temporaryId = (): string => TEMPORARY + Math.random().toString(36).slice(2);

/** The row that shows while an optimistic create is under way. */
export function optimisticRow(target: Target, edits: readonly Edit[]): OptimisticRow {
  const id = temporaryId();
  const value = { ...newRecord(target, publicEdits(edits)), [target.entity.idField]: id };
  return { ...insertionOf(target, id), key: recordOf(target, id).key, value, draftKey: target.key };
}

/** The record does not exist yet. What was sent is kept under an id that no request can use, and in no list. */
function confirmJob(turn: Turn, created: Target, fields: Fields): Fields {
  const shown = Object.entries(replaceMarks(FILE, fields)).filter(([name]) => !looksSecret(name));
  const value = Object.fromEntries(shown);
  const fact: Fact = { record: incomingRecord(created, { value }), source: { kind: 'push' } };
  confirm(turn, { fact });
  refetchAround(turn.engine, turn.target);
  return value;
}

function confirmRecord(
  turn: Turn,
  created: Target,
  edits: readonly Edit[],
  sent: Outgoing,
  given: SaveReply,
  newer: StoredRecord | undefined,
): Fields {
  const { engine, target, stamp } = turn;
  const reply = { ...given, value: merge(sent.conceal(given.value), newer?.value ?? {}) };
  const all = sent.conceal(sent.fields);
  // A record that lacks a default has no such field. What was typed is never taken to be that.
  const isTyped = ([name]: [string, unknown]): boolean => edits.some(({ path }) => path[0] === name);
  const fields = hasRecordFields(reply.value, target.entity)
    ? Object.fromEntries(Object.entries(all).filter(isTyped))
    : all;
  const checks = Object.entries(fields).map(([name, value]) => ({ path: [name], value, stamp, former: [] }));
  const {
    fact,
    checks: open,
    needsReadBack,
  } = review(created, reply, { changes: fields, checks, secrets: sent.secrets });
  if (isGone(engine.slice, target)) {
    confirm(turn);
    return fact.record.value;
  }
  const { id } = created;
  const insertion = id === undefined ? undefined : insertionOf(target, id);
  confirm(turn, { fact, checks: open, ...(insertion && { insertion }) }, newer !== undefined);
  const saved = confirmedValue(engine.slice, created.key) ?? fact.record.value;
  if (needsReadBack) startReadBack(turn, created);
  followLists(turn);
  return saved;
}

/** Sends the record that a write's edits make of the defaults. */
export async function sendCreate(
  turn: Turn,
  { row }: Write,
  verdict: Verdict | undefined,
  onCreated: OnCreated,
): Promise<Commit<Fields>> {
  const { engine, target } = turn;
  const { realIds } = engine.session;
  const recordsBefore = engine.slice.records;
  const edits = editsToSend(turn);
  const sent = await outgoingOf(turn, newRecord(target, edits), verdict);
  checkPresent(turn);
  const reply = await sendFields(turn, sent.fields, createRecord);
  return () => {
    const id = reply.kind === 'job' ? (row?.id ?? temporaryId()) : (reply.value[target.entity.idField] as Id);
    const created = recordOf(turn.target, id);
    onCreated(created);
    if (created.temporary) return succeeded(confirmJob(turn, created, sent.conceal(sent.fields)));
    // Whatever was heard of the record while this reply was on its way came after its creation.
    const known = find(engine.slice.records, created.key);
    const newer = known === find(recordsBefore, created.key) ? undefined : known;
    if (row) realIds.set(row.id, id);
    const saved = confirmRecord(turn, created, edits, sent, reply, newer);
    if (newer?.deleted) evict(engine, created);
    return succeeded(saved);
  };
}
