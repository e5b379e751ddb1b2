// Keeps the slice in step with writes that end, in this tab or in another.
import { type Id, TEMPORARY, withRealId } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import {
  type WaitingWrite,
  endWrite,
  entriesOf,
  knownRealIds,
  learnRealId,
  markStale,
  notifyEntries,
  putOlder,
  requestLoad,
  resolveTarget,
  showWaiting,
} from '../../core/host';
import { NO_PAGES } from '../../core/slice/paging';
import { confirmedValue, writeOf } from '../../core/slice/selectors';
import { temporaryIdsIn } from '../../core/slice/temporary-ids';
import { storedTarget } from '../../persist/interface';
import type { Answer, Outbox } from '../outbox';
import { hasChanged } from '../stored/comparing';
import { type StoredWrite, isQueued } from '../stored/format';
import { createOf } from '../stored/order';

function putEmptyLists({ host, shown }: Outbox, keys: readonly string[]): void {
  for (const key of keys) if (key.includes(TEMPORARY)) shown.emptyLists.add(key);
  putOlder(host, { lists: keys.map((key) => ({ key, paging: NO_PAGES, isInvalidated: true })) });
}

/**
 * Call this just before a queued row gets its real id. The lists under the row stay on screen, and whatever was waiting
 * to load under it starts to load.
 */
export function moveListsUnder(outbox: Outbox, { target, rowId = '' }: WaitingWrite, realId: Id): void {
  const { host, shown } = outbox;
  const entries = entriesOf(host, recordOf(target, rowId).key);
  const lists = [...shown.emptyLists].filter((key) => key.includes(rowId));
  for (const key of lists) shown.emptyLists.delete(key);
  putEmptyLists(
    outbox,
    lists.map((key) => withRealId(key, rowId, realId)),
  );
  queueMicrotask(() => {
    for (const { entry, target: shownTarget, send } of entries)
      if (entry.load)
        void requestLoad(
          host,
          resolveTarget(host, shownTarget),
          { reason: 'mount' },
          { isAwaited: true, send },
        );
  });
}

/** Makes a create's row the record with this id, when this tab has not sent that create itself. */
export function showCreated(outbox: Outbox, stored: StoredWrite, id: Id, by: 'save' | 'other-tab'): void {
  const { host, shown } = outbox;
  const waiting = shown.asWaiting(stored);
  if (!waiting || knownRealIds(host).has(stored.rowId as string)) return;
  moveListsUnder(outbox, waiting, id);
  endWrite(host, waiting, { by, id });
}

/** Shows that another tab has sent a write. The record itself follows as a push. */
export function showDone(outbox: Outbox, stored: StoredWrite, done: Answer): void {
  const { host, shown } = outbox;
  outbox.done.set(stored.id, done);
  shown.hidden.add(stored.id);
  if (stored.kind === 'create' && done.realId !== undefined)
    return showCreated(outbox, stored, done.realId, 'other-tab');
  const waiting = shown.asWaiting(stored);
  if (waiting && writeOf(host.slice, waiting.target.key, waiting.stamp))
    endWrite(host, waiting, {
      by: 'other-tab',
      ...(stored.kind === 'update' && { value: done.saved ?? {} }),
    });
}

/** Follows a write that has left the disk without word of how: it was cancelled, or this tab has missed the news. */
function followRemoval(outbox: Outbox, stored: StoredWrite): void {
  const { host, ledger, shown } = outbox;
  const target = shown.targetOf(stored);
  const realId = stored.rowId ? ledger.realIds.get(stored.rowId) : undefined;
  if (!target || !isQueued(stored)) return;
  if (realId !== undefined) showCreated(outbox, stored, realId, 'other-tab');
  else if (stored.rowId) return showWaiting(host, { dropRows: [recordOf(target, stored.rowId).key] });
  if (!target.temporary) markStale(host, { around: target });
}

/** Shows what has changed on disk. */
export function followLedger(outbox: Outbox, ids: ReadonlySet<string>): void {
  const { host, ledger, shown, done } = outbox;
  const gone = [...ids].filter((id) => !ledger.writes.has(id));
  for (const id of gone) {
    const stored = shown.known.get(id);
    if (stored && !shown.hidden.has(id)) followRemoval(outbox, stored);
  }
  for (const id of gone) {
    const realId = ledger.realIds.get(id);
    if (realId !== undefined) learnRealId(host, id, realId);
    shown.hidden.delete(id);
    done.delete(id);
  }
  const newConflicts = [...ids].flatMap((id) => {
    const [former, stored] = [shown.known.get(id), ledger.writes.get(id)];
    return stored?.status === 'conflict' && former && former.status !== 'conflict' ? [stored] : [];
  });
  showWaiting(host, shown.update(ledger, ids));
  // Another tab has read the other user's change, which `conflicts` needs here too.
  const outdated = newConflicts.flatMap((stored) => {
    const { recordKey: key } = ledger.detailsOf(stored);
    return hasChanged(stored.record, confirmedValue(host.slice, key) ?? {}) ? key : [];
  });
  markStale(host, { keys: outdated }, { reason: 'invalidate', by: 'other-tab' });
}

/**
 * Works out what a target under a temporary id stands for. If its create is still queued, the row is all there is, and
 * the lists under it are empty. Resolves to the target by now, unless the outbox knows nothing of the id.
 */
export async function resolveTemporary(
  outbox: Outbox | undefined,
  target: Target,
): Promise<Target | undefined> {
  if (outbox?.restoring) await outbox.restoring;
  if (!outbox?.isCurrent()) return undefined;
  const { host, ledger } = outbox;
  // The core forgets a real id when it collects the record.
  for (const id of temporaryIdsIn(storedTarget(target))) {
    const realId = ledger.realIds.get(id);
    if (realId !== undefined) learnRealId(host, id, realId);
  }
  const current = resolveTarget(host, target);
  if (!current.temporary) {
    // The id comes from a URL, and the create has been sent since.
    notifyEntries(host, target.key);
    return current;
  }
  if (!createOf(ledger, current.temporary.id)) return undefined;
  if (current.kind === 'list') putEmptyLists(outbox, [current.key]);
  showWaiting(host, { giveBack: outbox.shown.giveToRow(current.key) });
  return current;
}

/** Stands in for a load that has failed because its target has a temporary id. */
export async function loadTemporary(outbox: Outbox | undefined, target: Target): Promise<'handled' | void> {
  const current = await resolveTemporary(outbox, target);
  if (!outbox || !current) return undefined;
  if (!current.temporary) await requestLoad(outbox.host, current, { reason: 'mount' }, { isAwaited: true });
  return 'handled';
}
