// Keeps the slice in step with writes that end, in this tab or in another.
import { connectionFor } from '../../core/engine/connection';
import { notifyReaders } from '../../core/engine/readers';
import type { Entry } from '../../core/engine/types/entry';
import { type Id, TEMPORARY, withRealId } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import { currentTarget } from '../../core/ids/current';
import { realIdsOf } from '../../core/ids/temporary';
import type { Fields } from '../../core/json/json';
import { invalidateKeys } from '../../core/loads/invalidate';
import { load } from '../../core/loads/loads';
import { refetchAround } from '../../core/loads/refetch';
import { evict } from '../../core/loads/removal';
import { applyEdits } from '../../core/merging/edits';
import type { Fact } from '../../core/slice/actions';
import { incomingRecord, insertionOf } from '../../core/slice/incoming';
import { NO_PAGES } from '../../core/slice/paging';
import { removeRecords } from '../../core/slice/reducers/records';
import { confirmedValue, writeOf } from '../../core/slice/selectors';
import { find } from '../../core/slice/table';
import { temporaryIdsIn } from '../../core/slice/temporary-ids';
import { type Transaction, put } from '../../core/slice/transaction';
import { confirm } from '../../core/writes/confirm';
import type { Turn } from '../../core/writes/queue';
import { changeSlice } from '../../persist/context';
import { storedTarget } from '../../persist/storage/targets';
import type { Answer, Outbox } from '../outbox';
import { hasChanged } from '../stored/comparing';
import { type StoredWrite, isQueued } from '../stored/format';
import { createOf, detailsOf } from '../stored/order';
import type { ShownWrites } from './shown-writes';

/** A write's turn, as the core's functions for sending and confirming need it. */
export function turnOf({ engine, shown }: Outbox, stored: StoredWrite): Turn {
  return {
    engine,
    entry: {},
    get target() {
      return shown.targetOf(stored) as Target;
    },
    stamp: shown.stamps.get(stored.id) as number,
    kind: stored.kind,
    asked: { slice: engine.slice, key: detailsOf(engine, stored).recordKey },
    connection: connectionFor(engine, shown.targetOf(stored) as Target, 'replay'),
    lists: engine.slice.lists,
  };
}

/**
 * Call this just before a queued row gets its real id. The lists under the row stay on screen, and whatever was waiting
 * to load under it starts to load.
 */
export function moveListsUnder({ engine, shown }: Outbox, row: Target, realId: Id): void {
  const rowId = row.id as string;
  const readers = [...(engine.readers.get(row.key) ?? [])];
  changeSlice(engine, (tx) => {
    for (const former of [...shown.emptyLists].filter((key) => key.includes(rowId))) {
      shown.emptyLists.delete(former);
      putEmptyList(tx, shown, withRealId(former, rowId, realId));
    }
  });
  queueMicrotask(() => {
    for (const { entry, target, send } of readers)
      if (entry.load) void load(engine, currentTarget(engine, target), 'mount', { isAwaited: true, send });
  });
}

function putEmptyList(tx: Transaction, shown: ShownWrites, key: string): void {
  if (key.includes(TEMPORARY)) shown.emptyLists.add(key);
  if (!find(tx.slice.lists, key)?.paging)
    put(tx, 'lists', key, { key, paging: NO_PAGES, isInvalidated: true });
}

/** Makes a create's row the record with this id. Without `value`, the record is taken to be what was typed. */
export function showCreated(outbox: Outbox, stored: StoredWrite, realId: Id, value?: Fields): void {
  const { engine, shown } = outbox;
  const target = shown.targetOf(stored);
  if (!target || realIdsOf(engine).has(stored.rowId as string)) return;
  changeSlice(engine, (tx) => shown.enqueue(tx, stored));
  const created = recordOf(target, realId);
  const typed = { ...applyEdits(stored.record, stored.edits), [target.entity.idField]: realId };
  const record = incomingRecord(created, {
    value: value ?? confirmedValue(engine.slice, created.key) ?? typed,
  });
  moveListsUnder(outbox, recordOf(target, stored.rowId), realId);
  realIdsOf(engine).set(stored.rowId as string, realId);
  confirm(turnOf(outbox, stored), {
    fact: { record, source: { kind: 'push' } },
    insertion: insertionOf(target, realId),
  });
}

/** Shows that another tab has sent a write. The record itself follows as a push. */
export function showDone(outbox: Outbox, stored: StoredWrite, done: Answer): void {
  const { engine, shown } = outbox;
  outbox.done.set(stored.id, done);
  shown.hidden.add(stored.id);
  if (stored.kind === 'create' && done.realId !== undefined) return showCreated(outbox, stored, done.realId);
  const target = shown.targetOf(stored);
  if (!target || !writeOf(engine.slice, target.key, shown.stamps.get(stored.id) ?? 0)) return;
  const turn = turnOf(outbox, stored);
  if (stored.kind === 'del') return evict(engine, target, turn.stamp);
  const value = done.saved ?? {};
  const fact: Fact = { record: incomingRecord(target, { value }), source: { kind: 'push' } };
  confirm(turn, stored.kind === 'update' && confirmedValue(engine.slice, target.key) ? { fact } : {});
}

/** Follows a write that has left the disk without word of how: it was cancelled, or this tab has missed the news. */
function followRemoval(outbox: Outbox, stored: StoredWrite): void {
  const { engine, ledger, shown } = outbox;
  const target = shown.targetOf(stored);
  const realId = stored.rowId ? ledger.realIds.get(stored.rowId) : undefined;
  if (!target || !isQueued(stored)) return;
  if (realId !== undefined) showCreated(outbox, stored, realId);
  else if (stored.rowId)
    return changeSlice(engine, (tx) => removeRecords(tx, [recordOf(target, stored.rowId).key]));
  if (target.temporary) return;
  void invalidateKeys(engine, [target.key], 'invalidate');
  refetchAround(engine, target, 'invalidate');
}

/** Shows what has changed on disk. */
export function followLedger(outbox: Outbox, ids: ReadonlySet<string>): void {
  const { engine, ledger, shown, done } = outbox;
  const gone = [...ids].filter((id) => !ledger.writes.has(id));
  for (const id of gone) {
    const stored = shown.known.get(id);
    if (stored && !shown.hidden.has(id)) followRemoval(outbox, stored);
  }
  for (const id of gone) {
    const realId = ledger.realIds.get(id);
    if (realId !== undefined) realIdsOf(engine).set(id, realId);
    shown.hidden.delete(id);
    done.delete(id);
  }
  const newConflicts = [...ids].flatMap((id) => {
    const [former, stored] = [shown.known.get(id), ledger.writes.get(id)];
    return stored?.status === 'conflict' && former && former.status !== 'conflict' ? [stored] : [];
  });
  changeSlice(engine, (tx) => shown.update(tx, ledger, ids));
  // Another tab has read the other user's change, which `conflicts` needs here too.
  const outdated = newConflicts.flatMap((stored) => {
    const { recordKey: key } = detailsOf(engine, stored);
    return hasChanged(stored.record, confirmedValue(engine.slice, key) ?? {}) ? key : [];
  });
  if (outdated.length) void invalidateKeys(engine, outdated, 'invalidate');
}

/**
 * Stands in for the load of something under a temporary id. The server knows nothing of a queued row, so the row is all
 * there is, and the lists under it are empty. Resolves to whether the target is taken care of.
 */
export async function recallTemporary(
  outbox: Outbox | undefined,
  target: Target,
  entry?: Entry,
): Promise<boolean> {
  if (outbox?.restoring) await outbox.restoring;
  if (!outbox?.isCurrent()) return false;
  const { engine, ledger, shown } = outbox;
  // The engine forgets a real id when it collects the record.
  for (const id of temporaryIdsIn(storedTarget(target))) {
    const realId = ledger.realIds.get(id);
    if (realId !== undefined) realIdsOf(engine).set(id, realId);
  }
  const current = currentTarget(engine, target);
  if (!current.temporary) {
    // The id comes from a URL, and the create has been sent since.
    notifyReaders(engine, target.key);
    if (!entry) await load(engine, current, 'mount', { isAwaited: true });
    return true;
  }
  if (!createOf(ledger, current.temporary.id)) return false;
  if (current.kind === 'list') changeSlice(engine, (tx) => putEmptyList(tx, shown, current.key));
  return true;
}
