// How a draft follows the writes of its record. These handlers run after the write's own, in the same action, so no
// edit is ever in neither place.
import { touches } from '../../json/overlapping';
import { applyEdits, layOver } from '../../merging/edits';
import { followValues } from '../../merging/rows';
import type { Confirmed, Payloads } from '../actions';
import { confirmedValue, editsOf, writeOf } from '../selectors';
import type { Write } from '../slice';
import { find } from '../table';
import { type Handlers, type Transaction, put } from '../transaction';
import { NO_ERRORS, changeDraft, draftOf, draftRefused, mapErrors } from './drafts';
import { answerChecks } from './following';
import { editsAfter } from './writes';

/** Clears a draft's errors after a save. Those of values that were typed and validated since then stay. */
export function clearSavedErrors(tx: Transaction, key: string): void {
  changeDraft(tx, key, draftOf(tx, key).issues ? { refusal: undefined } : NO_ERRORS);
}

/** Puts the edits of a failed optimistic save back into the draft, even if the form was reset since. */
export function returnEdits(tx: Transaction, key: string, write: Write | undefined): void {
  if (!write?.optimistic || write.kind === 'call' || find(tx.slice.records, key)?.deleted) return;
  let edits = layOver(write.edits, draftOf(tx, key).edits);
  if (write.row) {
    edits = layOver(edits, draftOf(tx, write.row.key).edits);
    put(tx, 'drafts', write.row.key);
  }
  changeDraft(tx, key, { edits });
}

/** Drops the edits that were sent, and keeps the write's open checks in place of earlier ones for the same paths. */
function afterConfirmed(tx: Transaction, confirmed: Confirmed): void {
  const { key, stamp, fact, checks: open = [] } = confirmed;
  const { edits: sent = [], queued } = writeOf(tx.before, key, stamp) ?? {};
  // A create's checks go to the draft of the record that it has made.
  const savedKey = fact?.record.key ?? key;
  const isUpdate = savedKey === key;
  // The edits of a write from the outbox have left the draft, but not by a reset.
  const wanted = isUpdate && queued ? sent : editsOf(isUpdate ? tx.before : tx.slice, savedKey);
  const earlier = draftOf(tx, savedKey).checks?.filter(({ path }) => !touches(sent, path)) ?? [];
  // An edit that has been reset since must never return, so its check gets no `former` values.
  const added = open.map((check) => (touches(wanted, check.path) ? check : { ...check, former: [] }));
  changeDraft(tx, key, { edits: editsAfter(tx, confirmed, editsOf(tx.slice, key)) });
  changeDraft(tx, savedKey, { checks: [...earlier, ...added] });
  clearSavedErrors(tx, key);
  const saved = confirmedValue(tx.slice, key);
  if (saved && !fact) answerChecks(tx, key, saved);
}

/** Stores a write's refusal. A field that the user has changed since gets no error. */
function afterFailed(tx: Transaction, { key, stamp, refusal: given }: Payloads['writeFailed']): void {
  const write = writeOf(tx.before, key, stamp);
  returnEdits(tx, key, write);
  const saved = confirmedValue(tx.slice, key) ?? {};
  const { edits } = draftOf(tx, key);
  // Rebuild the draft as it was at the save. The write's edits alone may lack part of it, such as a secret.
  const earlier = layOver(
    edits.filter((edit) => edit.stamp < stamp),
    write?.kind === 'call' ? [] : (write?.edits ?? []),
  );
  const refusal = mapErrors(given, (errors) =>
    followValues(errors, applyEdits(saved, earlier), applyEdits(saved, edits)),
  );
  if (refusal) draftRefused(tx, { key, refusal });
}

/** What a draft does when a write starts or ends. */
export const DRAFT_OUTCOMES: Partial<Handlers> = {
  writeStarted: (tx, { key }) =>
    changeDraft(tx, key, { refusal: undefined, issues: undefined, isBlocked: undefined }),
  writeConfirmed: afterConfirmed,
  writeFailed: afterFailed,
  deleted(tx, { keys, stamp }) {
    // The drafts stay if someone else has deleted their records.
    if (stamp) for (const key of keys) put(tx, 'drafts', key);
  },
};
