// How drafts change.
import type { Refusal } from '../../entities/failure';
import { hasKeys } from '../../helpers/objects';
import { type FieldErrors, follow, followErrors } from '../../json/errors';
import { type Fields, equal } from '../../json/json';
import { SECRET, editsWithout } from '../../json/marks';
import { touches } from '../../json/overlapping';
import { parsePath, startsWith } from '../../json/path';
import { type Edit, applyEdits, isSaved, stage } from '../../merging/edits';
import { followValues } from '../../merging/rows';
import type { Edited, Payloads } from '../actions';
import { confirmedValue, presumedOf, queueOf, shownValue, waitingEdits } from '../selectors';
import type { StoredDraft } from '../slice';
import { find } from '../table';
import { type Transaction, patched, put } from '../transaction';
import { changeUpdates, changeWrites } from './queues';

/** A record's draft, stored or empty. */
export const draftOf = (tx: Transaction, key: string): StoredDraft =>
  find(tx.slice.drafts, key) ?? { key, edits: [] };

/** Changes a draft. Edits that equal the record's value are dropped, and so is a draft with nothing left. */
export function changeDraft(
  tx: Transaction,
  key: string,
  fields: Partial<StoredDraft>,
  defaults?: Fields,
): void {
  const former = draftOf(tx, key);
  let { edits = former.edits } = fields;
  const { checks = former.checks } = fields;
  const { issues = {} } = { ...former, ...fields };
  const record = defaults ?? confirmedValue(tx.slice, key);
  // While a write is pending the record is about to change, so typing its present value is a real edit.
  if (record && !queueOf(tx.slice, key).length) {
    const presumed = presumedOf(tx.slice, key);
    edits = edits.filter((edit) => !isSaved(edit, record, presumed));
  }
  const draft = patched(former, {
    ...fields,
    edits,
    checks: checks?.length ? checks : undefined,
    issues: hasKeys(issues) ? issues : undefined,
  });
  const isNeeded = edits.length || draft.refusal || draft.watched || draft.checks || draft.isBlocked;
  put(tx, 'drafts', key, isNeeded ? draft : undefined);
}

/** Maps the edits of a record's draft and of its queued updates. */
export function changeEdits(tx: Transaction, key: string, change: (edits: readonly Edit[]) => Edit[]): void {
  changeUpdates(tx, key, change);
  changeDraft(tx, key, { edits: change(draftOf(tx, key).edits) });
}

/** Maps a refusal's field errors. A refusal without a summary is dropped once it has no field errors left. */
export function mapErrors(
  refusal: Refusal | undefined,
  change: (errors: FieldErrors) => FieldErrors,
): Refusal | undefined {
  const fieldErrors = refusal ? change(refusal.fieldErrors) : {};
  return refusal && (refusal.summary || hasKeys(fieldErrors)) ? { ...refusal, fieldErrors } : undefined;
}

/** Stages the user's changes. A changed value loses its error, and a moved row takes its errors along. */
export function edited(
  tx: Transaction,
  { key, edits: changes, defaults, moves, versionField }: Edited,
): void {
  const { edits: former, refusal, watched, issues } = draftOf(tx, key);
  const confirmed = defaults ?? confirmedValue(tx.slice, key);
  const shown = shownValue(tx.slice, key) ?? confirmed ?? {};
  const edits = stage(
    former,
    shown,
    confirmed,
    changes,
    presumedOf(tx.slice, key),
    waitingEdits(tx.slice, key),
  );
  // Rows move in one array at a time.
  const array = changes[0]?.path ?? [];
  const remaining = (errors: FieldErrors): FieldErrors =>
    moves
      ? followErrors(errors, array, moves)
      : followValues(errors, applyEdits(shown, former), applyEdits(shown, edits));
  const afterMoves = (name: string): string[] =>
    startsWith(array, parsePath(name)) ? [name] : follow(name, array, moves);
  const changed = {
    edits,
    refusal: mapErrors(refusal, remaining),
    issues: issues && remaining(issues),
    watched: moves ? watched?.flatMap(afterMoves) : watched,
    ...(versionField && !former.length && { version: confirmed?.[versionField] }),
  };
  changeDraft(tx, key, changed, defaults);
}

/** The fields that clear all of a draft's error state. */
export const NO_ERRORS = { refusal: undefined, watched: undefined, issues: undefined, isBlocked: undefined };

/** Drops the edits at and under a path; with `before`, only those made before that stamp. The paths of `except` stay. */
export function draftReset(
  tx: Transaction,
  { key, path, before = Infinity, except = [] }: Payloads['draftReset'],
): void {
  const { edits, refusal, issues, checks } = draftOf(tx, key);
  const stays = (edit: Edit): boolean =>
    edit.stamp > before || !startsWith(edit.path, path) || touches(except, edit.path);
  const kept = edits.filter(stays);
  // The refusal says why those edits are here.
  if (except.length) return changeDraft(tx, key, { edits: kept });
  const remaining = (errors: FieldErrors): FieldErrors => followErrors(errors, path);
  // If the reset removes the last edit, all errors are cleared, since nothing that the server refused is left.
  const partly = path.length > 0 && (kept.length > 0 || !edits.length);
  const errors = partly
    ? { refusal: mapErrors(refusal, remaining), issues: issues && remaining(issues) }
    : NO_ERRORS;
  changeDraft(tx, key, { edits: kept, checks: checks?.filter(stays), ...errors });
  if (!path.length)
    changeWrites(tx, key, (write) => (write.kind === 'create' ? { ...write, isReset: true } : write));
}

/** Stores a draft's schema errors, and adds their paths to `watched` so that they are validated again on change. */
export function draftChecked(tx: Transaction, { key, issues, isBlocked }: Payloads['draftChecked']): void {
  const watched = [...new Set([...(draftOf(tx, key).watched ?? []), ...Object.keys(issues)])];
  changeDraft(tx, key, {
    issues,
    ...(watched.length && { watched }),
    ...(isBlocked && { isBlocked, refusal: undefined }),
  });
}

/**
 * Stores why a write failed. If invalid fields kept it from being sent, the errors are stored as `issues`, which are
 * updated as the fields change.
 */
export function draftRefused(tx: Transaction, { key, refusal }: Payloads['draftRefused']): void {
  const isBlocked = refusal.failure.kind === 'invalid' && !refusal.summary;
  if (isBlocked) draftChecked(tx, { key, issues: refusal.fieldErrors, isBlocked });
  else changeDraft(tx, key, { refusal });
}

/** Takes the secrets out of a draft. */
export function secretsDropped(tx: Transaction, key: string): void {
  const { edits } = draftOf(tx, key);
  const kept = editsWithout(SECRET, edits);
  if (!equal(kept, edits)) changeDraft(tx, key, { edits: kept, ...(!kept.length && NO_ERRORS) });
}

/** Clears a write's failure, unless a different failure has replaced it since. */
export function failureDropped(tx: Transaction, { key, failure }: Payloads['failureDropped']): void {
  if (equal(draftOf(tx, key).refusal?.failure, failure)) changeDraft(tx, key, { refusal: undefined });
}
