// How drafts change.
import type { Refusal } from '../entities/failure';
import { type Edit, isSaved, stage } from '../paths/edits';
import { follow, followErrors } from '../paths/errors';
import { type Fields, equal } from '../paths/json';
import { overlaps, startsWith } from '../paths/path';
import type { Edited, Payloads } from './actions';
import { confirmedValue, presumedOf, queueOf, shownValue } from './selectors';
import type { StoredDraft, Write } from './slice';
import { find } from './table';
import { type Transaction, patched, put } from './transaction';

/** A record's draft, stored or empty. */
export const draftOf = (tx: Transaction, key: string): StoredDraft =>
  find(tx.slice.drafts, key) ?? { key, edits: [] };

/** Changes a draft. Edits that say what the record says are dropped, and so is a draft with nothing left. */
export function changeDraft(
  tx: Transaction,
  key: string,
  fields: Partial<StoredDraft>,
  defaults?: Fields,
): void {
  const former = draftOf(tx, key);
  let { edits = former.edits } = fields;
  const { checks = former.checks } = fields;
  const record = defaults ?? confirmedValue(tx.slice, key);
  // While a write is pending the record is about to change, so typing its present value is a real edit.
  if (record && !queueOf(tx.slice, key).length) {
    const presumed = presumedOf(tx.slice, key);
    edits = edits.filter((edit) => !isSaved(edit, record, presumed));
  }
  const draft = patched(former, { ...fields, edits, checks: checks?.length ? checks : undefined });
  put(tx, 'drafts', key, edits.length || draft.refusal || draft.watched || draft.checks ? draft : undefined);
}

/** Sets a record's pending writes. */
export function setQueue(tx: Transaction, key: string, queue: readonly Write[]): void {
  put(
    tx,
    'writes',
    key,
    queue.length ? patched(find(tx.slice.writes, key) ?? { key, queue }, { queue }) : undefined,
  );
}

/** Maps the edits of a record's draft and of its queued updates. */
export function changeEdits(tx: Transaction, key: string, change: (edits: readonly Edit[]) => Edit[]): void {
  const queue = queueOf(tx.slice, key);
  setQueue(
    tx,
    key,
    queue.map((write) => (write.kind === 'update' ? { ...write, edits: change(write.edits) } : write)),
  );
  changeDraft(tx, key, { edits: change(draftOf(tx, key).edits) });
}

/** `edits`, and those of `under` that they do not touch. */
export const layOver = (under: readonly Edit[], edits: readonly Edit[]): Edit[] => [
  ...under.filter((older) => !edits.some((newer) => overlaps(older.path, newer.path))),
  ...edits,
];

/** The refusal with other field errors. One that was only about fields ends with the last of them. */
const withErrors = (refusal: Refusal, fieldErrors: Refusal['fieldErrors']): Refusal | undefined =>
  refusal.summary || Object.keys(fieldErrors).length ? { ...refusal, fieldErrors } : undefined;

/** Stages the user's changes. An edited field loses its error, and a moved row takes its errors along. */
export function edited(
  tx: Transaction,
  { key, edits: changes, defaults, moves, versionField }: Edited,
): void {
  let { edits, refusal, watched } = draftOf(tx, key);
  const confirmed = defaults ?? confirmedValue(tx.slice, key);
  const shown = shownValue(tx.slice, key) ?? confirmed ?? {};
  const start = versionField && !edits.length ? { version: confirmed?.[versionField] } : {};
  for (const change of changes) {
    const staged = stage(edits, shown, confirmed, change, presumedOf(tx.slice, key));
    if (staged === edits && !moves) continue;
    edits = staged;
    if (refusal) refusal = withErrors(refusal, followErrors(refusal.fieldErrors, change.path, moves));
    if (moves) watched = watched?.flatMap((name) => follow(name, change.path, moves));
  }
  changeDraft(tx, key, { edits, refusal, watched, ...start }, defaults);
}

/** Drops the edits at and under a path; with `before`, only those made before that stamp. */
export function draftReset(tx: Transaction, { key, path, before = Infinity }: Payloads['draftReset']): void {
  const { edits, refusal, watched, checks } = draftOf(tx, key);
  const stays = (edit: Edit): boolean => edit.stamp > before || !startsWith(edit.path, path);
  const kept = edits.filter(stays);
  // With no edit left, nothing is left that the server has refused.
  const partly = path.length > 0 && (kept.length > 0 || !edits.length);
  changeDraft(tx, key, {
    edits: kept,
    checks: checks?.filter(stays),
    refusal: partly && refusal ? withErrors(refusal, followErrors(refusal.fieldErrors, path)) : undefined,
    watched: partly ? watched : undefined,
  });
}

/** Notes why a draft was not sent, and watches the fields at fault. */
export function draftRefused(tx: Transaction, { key, refusal }: Payloads['draftRefused']): void {
  const { watched = [] } = draftOf(tx, key);
  const faults = refusal.failure.kind === 'invalid' ? Object.keys(refusal.fieldErrors) : [];
  changeDraft(tx, key, { refusal, ...(faults.length && { watched: [...new Set([...watched, ...faults])] }) });
}

/** Gives the watched fields the schema's present verdict. A server's errors stay. */
export function draftChecked(tx: Transaction, { key, refusal: verdict }: Payloads['draftChecked']): void {
  const { refusal = verdict } = draftOf(tx, key);
  const kept = refusal.failure.kind === 'invalid' ? {} : refusal.fieldErrors;
  changeDraft(tx, key, { refusal: withErrors(refusal, { ...verdict.fieldErrors, ...kept }) });
}

/** Forgets how a write failed, unless another has failed since. */
export function failureDropped(tx: Transaction, { key, failure }: Payloads['failureDropped']): void {
  if (equal(draftOf(tx, key).refusal?.failure, failure)) changeDraft(tx, key, { refusal: undefined });
}
