// What readers see: the confirmed records, with optimistic writes and then drafts applied on top.
import {
  type Conflict,
  type Edit,
  applyEdits,
  findConflicts,
  includesEdit,
  publicEdits,
} from '../edits/edits';
import { type Origin, type Refusal, fail } from '../entities/failure';
import { type Id, collectionOf, formsOf, idOfKey, prefixOf, recordKey } from '../entities/keys';
import { type Target, defaultsOf } from '../entities/target';
import type { FieldErrors } from '../paths/errors';
import { type Fields, equal, own } from '../paths/json';
import { hasKeys } from '../paths/objects';
import { type Path, getIn, overlaps } from '../paths/path';
import {
  type OptimisticRow,
  type RecordLoad,
  type Slice,
  type StoredRecord,
  type Write,
  isFresh,
} from './slice';
import { changedKeys, find, scan } from './table';

const NONE: readonly never[] = [];

/** A record's pending writes. */
export const queueOf = (slice: Slice, key: string): readonly Write[] =>
  find(slice.writes, key)?.queue ?? NONE;

/** One pending write. */
export const writeOf = (slice: Slice, key: string, stamp: number): Write | undefined =>
  queueOf(slice, key).find((write) => write.stamp === stamp);

/** Whether a key's record has been deleted or renamed. Server-rendered data that still has the key is outdated. */
export const isOutlived = ({ records, aliases }: Slice, key: string): boolean =>
  Boolean(find(records, key)?.deleted ?? find(aliases, key)?.isFormer);

/** A draft's edits. */
export const editsOf = (slice: Slice, key: string): readonly Edit[] => find(slice.drafts, key)?.edits ?? NONE;

/** The paths at which a record holds what we sent, and no reply has yet shown what the server saved. */
export const presumedOf = (slice: Slice, key: string): readonly Path[] =>
  find(slice.records, key)?.presumed ?? NONE;

/** Whether the record has been loaded on its own, and not only as a list's row or from a push or a write. */
export const isLoadedAlone = ({ loads = {} }: Partial<StoredRecord>): boolean =>
  Object.values(loads).some(({ shape }) => shape);

/** The load state of a target: of its list, or of its record with the target's own query and alias. */
export const loadableOf = (slice: Slice, { key, view }: Target): RecordLoad | undefined =>
  (own(find(slice.records, key)?.loads, view) as RecordLoad | undefined) ?? find(slice.lists, key);

/** When a target was loaded, unless it has been invalidated since. */
export function freshSince(slice: Slice, target: Target): number | undefined {
  const stored = loadableOf(slice, target);
  return stored && isFresh(stored) ? stored.loadedAt : undefined;
}

/** The record as the server has it, or will have it once its optimistic create is confirmed. */
export function confirmedValue(slice: Slice, key: string): Fields | undefined {
  const value = find(slice.records, key)?.value;
  if (value) return value;
  const row = queueOf(slice, key)[0]?.row;
  return row?.key === key ? row.value : undefined;
}

const hides = (write: Write): boolean => write.optimistic && write.kind === 'del';

/** Whether an optimistic delete hides the record. */
export const isHidden = (slice: Slice, key: string): boolean => queueOf(slice, key).some(hides);

/** The record with its optimistic writes applied. With `before`, only the writes with an earlier stamp are applied. */
export function shownValue(slice: Slice, key: string, before = Infinity): Fields | undefined {
  let value = confirmedValue(slice, key);
  for (const write of queueOf(slice, key)) {
    if (write.stamp >= before) break;
    if (hides(write)) return undefined;
    if (value && write.optimistic && !write.row) value = applyEdits(value, publicEdits(write.edits));
  }
  return value;
}

/** What a draft starts from. */
export const baseOf = (slice: Slice, target: Target): Fields =>
  target.kind === 'create' ? defaultsOf(target) : (shownValue(slice, target.key) ?? {});

/** The record with its unsaved edits. */
export const draftValue = (slice: Slice, target: Target, base = baseOf(slice, target)): Fields =>
  applyEdits(base, editsOf(slice, target.key));

/** The paths of a draft that someone else has changed too. */
export function conflictsOf(slice: Slice, key: string): Record<string, Conflict> {
  const record = confirmedValue(slice, key);
  if (!record) return {};
  // A poll can bring the user's own save before that save's reply does.
  const sent = queueOf(slice, key).map((write) => [write.edits, applyEdits(record, write.edits)] as const);
  const isOwn = ({ path }: Edit): boolean =>
    sent.some(
      ([edits, saved]) =>
        edits.some((edit) => overlaps(edit.path, path)) && equal(getIn(saved, path), getIn(record, path)),
    );
  return findConflicts(
    record,
    editsOf(slice, key).filter((edit) => !isOwn(edit)),
  );
}

/** A refusal with an error for each path of `edits` that the server has ignored, if there are any. */
export function ignoredRefusal(edits: readonly Edit[], origin?: Origin): Refusal | undefined {
  const names = edits.flatMap(({ ignored = [] }) => ignored);
  const errors = names.map(
    (name) => [name, { message: 'The server did not save this.', code: 'notSaved' }] as const,
  );
  return names.length ? fail('http', '', origin, Object.fromEntries(errors)).refusal : undefined;
}

/** The refusal of a draft that has errors in some fields. */
export const blockedRefusal = (errors: FieldErrors): Refusal | undefined =>
  hasKeys(errors) ? fail('invalid', '', {}, errors).refusal : undefined;

/**
 * Why a draft's latest write failed, plus errors for the edits that the server ignored in earlier writes. `problems`
 * are the errors that the form's inputs report.
 */
export function refusalAt(slice: Slice, key: string, problems?: FieldErrors): Refusal | undefined {
  const { refusal: stored, edits = [], issues, isBlocked } = find(slice.drafts, key) ?? {};
  const refusal = stored ?? (isBlocked && blockedRefusal({ ...issues, ...problems }));
  const isResent = (edit: Edit): boolean =>
    queueOf(slice, key).some((write) => includesEdit(write.edits, edit));
  const ignored = ignoredRefusal(edits.filter((edit) => edit.ignored && !isResent(edit)));
  if (!refusal || !ignored) return refusal ?? ignored;
  return { ...refusal, fieldErrors: { ...ignored.fieldErrors, ...refusal.fieldErrors } };
}

/** A list's ids with its optimistic creates and deletes. */
export function shownIds(slice: Slice, key: string, collection: string): readonly Id[] | undefined {
  const ids = find(slice.lists, key)?.paging?.ids;
  const hidden = new Set<Id>();
  const rows: (OptimisticRow & { stamp: number })[] = [];
  for (const pending of scan(slice.writes, prefixOf(collection, 'record'))) {
    if (collectionOf(pending.key) !== collection) continue;
    const [first] = pending.queue;
    if (pending.queue.some(hides)) for (const form of formsOf(idOfKey(pending.key))) hidden.add(form);
    else if (first?.row?.lists.includes(key)) rows.push({ ...first.row, stamp: first.stamp });
  }
  if (!ids || !(hidden.size || rows.length)) return ids;
  const kept = ids.filter((id) => !hidden.has(id));
  const added = rows.sort((a, b) => a.stamp - b.stamp).map((row) => row.id);
  return rows[0]?.isFirst ? [...added.reverse(), ...kept] : [...kept, ...added];
}

/** A list's records, with the tables that they were read from, so that the next lookup can tell what has changed. */
export interface Lookup extends Pick<Slice, 'records' | 'writes'> {
  ids: readonly Id[];
  rows: Fields[];
}

/** Looks up the records for a list's ids. Unchanged records are reused from `former`, the previous lookup. */
export function lookUp(slice: Slice, collection: string, ids: readonly Id[], former?: Lookup): Lookup {
  const { records, writes } = slice;
  const keys = former ? [...changedKeys(former.records, records), ...changedKeys(former.writes, writes)] : [];
  const changed = new Set(
    keys.filter((key) => collectionOf(key) === collection).flatMap((key) => formsOf(idOfKey(key))),
  );
  const rows = ids.map((id, index) =>
    id === former?.ids[index] && !changed.has(id)
      ? former.rows[index]
      : shownValue(slice, recordKey(collection, id)),
  );
  return { records, writes, ids, rows: rows as Fields[] };
}

/** The record or the list's records at a key. */
export function shownData(slice: Slice, key: string, collection: string): Fields | Fields[] | undefined {
  const ids = shownIds(slice, key, collection);
  return ids ? lookUp(slice, collection, ids).rows : shownValue(slice, key);
}
