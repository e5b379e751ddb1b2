// Updates a draft when its record changes: sent edits are verified, and unsaved edits are rebased on the new data.
import { isAlike } from '../../conventions/alike';
import { type Fields, equal, isArray } from '../../json/json';
import { touches } from '../../json/overlapping';
import { getIn } from '../../json/path';
import { type Check, ignoredEdits, shownAt } from '../../merging/checks';
import { type Edit, applyEdits, rebase, rebaseOnSaved } from '../../merging/edits';
import { withUnseenKeys } from '../../merging/rows';
import { presumedOf } from '../selectors';
import type { StoredRecord } from '../slice';
import { find } from '../table';
import type { Transaction } from '../transaction';
import { changeDraft, changeEdits, draftOf } from './drafts';

/** Whether a record has the sent value or the value from before. Any other value may be another user's change. */
function isOwnDoing({ path, value, former }: Check, record: Fields): boolean {
  const shown = shownAt(record, path);
  return shown === undefined || isAlike(value, shown) || former.some((each) => equal(each, shown));
}

/**
 * Compares the draft's `checks` with `read`, a record just read from the server. Edits that the server ignored go back
 * into the draft. A check whose path is still `presumed` waits for a later read.
 */
export function answerChecks(tx: Transaction, key: string, read: Fields): void {
  const { checks = [], edits } = draftOf(tx, key);
  const presumed = presumedOf(tx.slice, key);
  const due = checks.filter(({ path }) => !touches(presumed, path));
  if (!due.length) return;
  const untyped = due.filter(({ path }) => !touches(edits, path));
  const ignored = ignoredEdits(untyped, read).map((edit) => rebase(edit, read));
  const explained = due.filter((check) => isOwnDoing(check, read));
  const sent = applyEdits(read, explained);
  changeEdits(tx, key, (all) =>
    all.map((edit) => (touches(explained, edit.path) ? rebaseOnSaved(edit, sent, read) : edit)),
  );
  changeDraft(tx, key, {
    edits: [...draftOf(tx, key).edits, ...ignored],
    checks: checks.filter(({ path }) => touches(presumed, path)),
  });
}

/** If an array was edited while only a part of its rows' keys was known, adds the keys that the full record has. */
export function lengthen(edit: Edit, record: Fields): Edit {
  const { path, base, value } = edit;
  const loaded = getIn(record, path);
  if (!isArray(base)) return edit;
  return { ...edit, value: withUnseenKeys(value, base, loaded), base: withUnseenKeys(base, base, loaded) };
}

/** Whether a record has all of its keys: it has been loaded on its own, and nothing shorter has changed it since. */
export const isWhole = ({ loads = {} }: Partial<StoredRecord> = {}): boolean =>
  Object.values(loads).some(({ shape, isOvertaken }) => shape && !isOvertaken);

/** Updates a record's draft after the record has changed. `read` is the record if a load or a list returned it. */
export function followRecord(tx: Transaction, key: string, former?: StoredRecord, read?: Fields): void {
  if (!find(tx.slice.drafts, key)) return;
  const record = find(tx.slice.records, key) as StoredRecord;
  const { value = {} } = record;
  if (read) answerChecks(tx, key, read);
  const follow = (edit: Edit): Edit => {
    // Edits made before the record was loaded are rebased on it, so that they do not count as conflicts.
    if (!former?.value && !('base' in edit)) return rebase(edit, value);
    return isWhole(record) && !isWhole(former) ? lengthen(edit, value) : edit;
  };
  changeEdits(tx, key, (edits) => edits.map(follow));
}
