// Creates a record.
import { type Id, TEMPORARY } from '../entities/keys';
import { type Target, homeLists, recordOf } from '../entities/target';
import { parentFields } from '../entities/url';
import { createRecord } from '../http/api';
import { evict } from '../loads/pushes';
import { type Edit, applyEdits } from '../paths/edits';
import type { Fields } from '../paths/json';
import type { OptimisticRow, Write } from '../store/slice';
import { find } from '../store/table';
import { checkPresent, confirm } from './confirm';
import type { Commit, Turn } from './queue';

const newRecord = (target: Target, edits: readonly Edit[]): Fields =>
  applyEdits({ ...target.entity.defaults, ...parentFields(target) }, edits);

/** The row that shows while an optimistic create is under way. */
export function optimisticRow(target: Target, edits: readonly Edit[]): OptimisticRow {
  // Random, so that it is not met again in a stored slice or a bookmarked URL.
  const id = TEMPORARY + Math.random().toString(36).slice(2);
  const value = { ...newRecord(target, edits), [target.entity.idField]: id };
  return { key: recordOf(target, id).key, id, value, lists: homeLists(target), draftKey: target.key };
}

/** Sends the record that a write's edits make of the defaults. */
export async function sendCreate(turn: Turn, { edits, row }: Write): Promise<Commit<Fields>> {
  const { engine, target, connection } = turn;
  const { idField, options } = target.entity;
  const recordsBefore = engine.slice.records;
  checkPresent(turn);
  const reply = await createRecord(target, newRecord(target, edits), connection);
  return () => {
    const id = reply.value[idField] as Id;
    const created = recordOf(target, id, engine.session.realIds);
    // Whatever was heard of the record while this reply was on its way came after its creation.
    const known = find(engine.slice.records, created.key);
    const newer = known === find(recordsBefore, created.key) ? undefined : known;
    if (row) engine.session.realIds.set(row.id, id);
    const insertion = options.singleton ? undefined : { id, lists: homeLists(target) };
    const saved = confirm(turn, { ...reply, value: { ...reply.value, ...newer?.value } }, insertion);
    if (newer?.deleted) evict(engine, created);
    return saved;
  };
}
