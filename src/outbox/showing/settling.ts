// Drops from a given-back write what the user has dropped from its draft, so that a reload does not bring it back.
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

/** Follows the user's change to a draft, which had the edits `before`. */
export function settleDropped(outbox: Outbox, key: string, before: readonly Edit[]): void {
  const { host, shown } = outbox;
  const showing = shown.inDraft(key);
  // A save that is under way settles the writes itself.
  if (!showing || queueOf(host.slice, key).length) return;
  const now = editsOf(host.slice, key);
  const dropped = showing.givenBack.edits.filter(({ path }) => touches(before, path) && !touches(now, path));
  if (dropped.length)
    dropOnDisk(
      outbox,
      showing.writes.map(({ id }) => id),
      dropped,
      !now.length,
    );
}
