// What readers see of a record: the confirmed value, with optimistic writes and then drafts applied on top.
import { type Target, defaultsOf } from '../entities/target';
import { type Fields, equal, own } from '../json/json';
import { touches } from '../json/overlapping';
import { type Path, getIn } from '../json/path';
import { type Conflict, type Edit, applyEdits, findConflicts, publicEdits } from '../merging/edits';
import { type RecordLoad, type Slice, type StoredRecord, type Write, isFresh } from './slice';
import { find } from './table';

const NONE: readonly never[] = [];

/** A record's pending writes. */
export const queueOf = (slice: Slice, key: string): readonly Write[] =>
  find(slice.writes, key)?.queue ?? NONE;

/** The edits of a record's updates that wait in the outbox. */
export const waitingEdits = (slice: Slice, key: string): Edit[] =>
  queueOf(slice, key).flatMap((write) => (write.queued && !write.row ? write.edits : []));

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

/** Whether a write is an optimistic delete. */
export const hides = (write: Write): boolean => write.optimistic && write.kind === 'del';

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
    sent.some(([edits, saved]) => touches(edits, path) && equal(getIn(saved, path), getIn(record, path)));
  // Another tab's waiting write is someone else's change, too.
  return findConflicts(
    applyEdits(record, waitingEdits(slice, key)),
    editsOf(slice, key).filter((edit) => !isOwn(edit)),
  );
}

/** Whether the store has nothing for a key. */
export function isMissing({ records, lists, aliases }: Slice, key: string): boolean {
  const { value, deleted } = find(records, key) ?? {};
  return !(value ?? deleted ?? find(lists, key)?.paging ?? find(aliases, key));
}
