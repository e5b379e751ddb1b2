// Drops from a given-back write what the user has dropped from its draft, so that a reload does not bring it back.
import { onAction } from '../../core/host';
import { touches } from '../../core/json/overlapping';
import { startsWith } from '../../core/json/path';
import type { Edit } from '../../core/merging/edits';
import { editsOf, queueOf } from '../../core/slice/selectors';
import type { Outbox } from '../outbox';
import { compareEdits } from '../stored/comparing';
import { type StoredWrite, isGivenBack } from '../stored/format';

/** A write without its edits at some paths. Nothing if it has no other edits. */
function without(stored: StoredWrite, dropped: readonly Edit[]): StoredWrite | undefined {
  const isKept = ({ path }: Edit): boolean => !dropped.some((edit) => startsWith(path, edit.path));
  if (stored.edits.every(isKept)) return stored;
  const rest = { ...stored, edits: stored.edits.filter(isKept), sent: stored.sent.filter(isKept) };
  if (!rest.edits.length) return undefined;
  const isSettled = rest.status === 'conflict' && !compareEdits(rest, rest.record).clashing.length;
  return isSettled ? { ...rest, status: 'waiting', refusal: undefined } : rest;
}

function dropOnDisk(
  { ledger }: Outbox,
  ids: readonly string[],
  dropped: readonly Edit[],
  isAll: boolean,
): void {
  void ledger.change((transaction) => {
    const writes = ids.flatMap((id) => ledger.writes.get(id) ?? []);
    // Another tab may have sent them again meanwhile.
    if (!writes[0] || !isGivenBack(writes[0]) || writes[0].claim) return;
    for (const stored of writes) {
      // The writes behind a create need it, however few of its own edits are left.
      const rest = without(stored, dropped) ?? (stored.rowId ? { ...stored, edits: [] } : undefined);
      if (!rest || (isAll && writes[0].rowId)) transaction.remove(stored.id);
      else if (rest !== stored) transaction.put(rest);
    }
  });
}

/** Follows the drafts that hold given-back writes, until the returned function is called. */
export function settleDropped(outbox: Outbox): () => void {
  const { host } = outbox;
  let last = host.slice;
  return onAction(host, () => {
    const [before, now] = [last, host.slice];
    last = now;
    // An edit also leaves its draft when a record arrives or a save ends. That is not the user's doing.
    if (before.drafts === now.drafts || before.records !== now.records) return;
    for (const {
      writes,
      givenBack: { key, edits },
    } of outbox.shown.idleGivenBack()) {
      if (queueOf(before, key).length || queueOf(now, key).length) continue;
      const [had, has] = [editsOf(before, key), editsOf(now, key)];
      const dropped = edits.filter(({ path }) => touches(had, path) && !touches(has, path));
      if (dropped.length && outbox.isCurrent())
        dropOnDisk(
          outbox,
          writes.map(({ id }) => id),
          dropped,
          !has.length,
        );
    }
  });
}
