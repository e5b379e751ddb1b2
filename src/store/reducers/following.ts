// How a draft follows its record: what was saved is judged, and what was typed comes to rest on what is now known.
import { isAlike } from '../../conventions/alike';
import { nestedId } from '../../conventions/row-ids';
import { type Check, ignoredEdit, shownAt } from '../../edits/checks';
import { type Edit, applyEdits, rebase, rebaseOnSaved } from '../../edits/edits';
import { merge } from '../../edits/shape';
import { type Fields, equal, isArray } from '../../paths/json';
import { getIn, overlaps, touches } from '../../paths/path';
import { isLoadedAlone, presumedOf } from '../selectors';
import type { StoredRecord } from '../slice';
import { find } from '../table';
import type { Transaction } from '../transaction';
import { changeDraft, changeEdits, draftOf } from './drafts';

/** Whether a record has what was sent, or what it had before. Anything else may be another user's doing. */
function isOwnDoing({ path, value, former }: Check, record: Fields): boolean {
  const shown = shownAt(record, path);
  return shown === undefined || isAlike(value, shown) || former.some((each) => equal(each, shown));
}

/** Judges the checks that `read`, the record as a read has shown it, can answer. */
export function answerChecks(tx: Transaction, key: string, read: Fields): void {
  const { checks = [], edits } = draftOf(tx, key);
  const presumed = presumedOf(tx.slice, key);
  const due = checks.filter(({ path }) => !touches(presumed, path));
  if (!due.length) return;
  const editedSince = edits.map(({ path }) => path);
  const ignored = due
    .filter(({ path }) => !touches(editedSince, path))
    .flatMap((check) => ignoredEdit(check, read) ?? [])
    .map((edit) => rebase(edit, read));
  const explained = due.filter((check) => isOwnDoing(check, read));
  const isExplained = (edit: Edit): boolean => explained.some(({ path }) => overlaps(path, edit.path));
  changeEdits(tx, key, (all) =>
    all.map((edit) => (isExplained(edit) ? rebaseOnSaved(edit, applyEdits(read, explained), read) : edit)),
  );
  changeDraft(tx, key, {
    edits: [...draftOf(tx, key).edits, ...ignored],
    checks: checks.filter((check) => !due.includes(check)),
  });
}

/** An array that was edited in a list's short rows gains the keys that these lacked. */
function lengthen(edit: Edit, record: Fields): Edit {
  const { path, base, value } = edit;
  const loaded = getIn(record, path);
  if (!isArray(base) || !base.every(nestedId) || !equal(merge(loaded, base), loaded)) return edit;
  return rebase({ ...edit, value: merge(loaded, value) }, record);
}

/** Brings a record's draft up to date with it. */
export function followRecord(tx: Transaction, key: string, former?: StoredRecord, read?: Fields): void {
  if (!find(tx.slice.drafts, key)) return;
  const record = find(tx.slice.records, key) as StoredRecord;
  const { value = {} } = record;
  if (read) answerChecks(tx, key, read);
  const follow = (edit: Edit): Edit => {
    // What was typed before the record was known is no conflict with it.
    if (!former?.value) return 'base' in edit ? edit : rebase(edit, value);
    return isLoadedAlone(record) && !isLoadedAlone(former) ? lengthen(edit, value) : edit;
  };
  changeEdits(tx, key, (edits) => edits.map(follow));
}
