// How the server's records enter and leave the slice.
import { parseKey } from '../entities/keys';
import { rebase } from '../paths/edits';
import { reuseEqual } from '../paths/json';
import type { IncomingRecord } from './actions';
import { changeDraft } from './drafts';
import { removeFromLists } from './lists';
import type { StoredRecord } from './slice';
import { find } from './table';
import { type Transaction, patched, put } from './transaction';

function mergeRecord(
  former: StoredRecord | undefined,
  { freshness, ...incoming }: IncomingRecord,
): StoredRecord {
  const value = freshness ? incoming.value : { ...former?.value, ...incoming.value };
  const startsAnew = freshness ?? !former?.value;
  return patched(former ?? { key: incoming.key }, {
    ...(startsAnew && { failure: undefined, deleted: undefined, etag: undefined, isInvalidated: undefined }),
    ...incoming,
    ...freshness,
    value: reuseEqual(former?.value, value),
  });
}

/** Stores a record. A short row is merged, so that it does not erase what a full load brought. */
export function storeRecord(tx: Transaction, incoming: IncomingRecord): void {
  const { key } = incoming;
  const former = find(tx.slice.records, key);
  // Most rows of a large reply are unknown, and are stored as they are.
  put(tx, 'records', key, former || incoming.freshness ? mergeRecord(former, incoming) : incoming);

  const draft = find(tx.slice.drafts, key);
  if (!draft) return;
  // What was typed before the record was known is no conflict with it.
  const edits = draft.edits.map((edit) =>
    former?.value || 'base' in edit ? edit : rebase(edit, incoming.value),
  );
  changeDraft(tx, key, { edits });
}

/** Marks records as deleted and takes them out of every list. */
export function removeRecords(tx: Transaction, keys: readonly string[]): void {
  for (const key of keys) {
    if (parseKey(key).mark === ':') put(tx, 'records', key, { key, deleted: true });
  }
  removeFromLists(tx, keys);
}
