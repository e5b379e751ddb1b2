// Why a draft's latest write has failed.
import { type Origin, type Refusal, fail } from '../entities/failure';
import { hasKeys } from '../helpers/objects';
import type { FieldErrors } from '../json/errors';
import { type Edit, includesEdit } from '../merging/edits';
import { queueOf } from './selectors';
import type { Slice } from './slice';
import { find } from './table';

/** A refusal with an error for each path of `edits` that the server has ignored, if there are any. */
export function ignoredRefusal(edits: readonly Edit[], origin?: Origin): Refusal | undefined {
  const names = edits.flatMap(({ ignored = [] }) => ignored);
  const errors = names.map(
    (name) => [name, { message: 'The server did not save this.', code: 'notSaved' }] as const,
  );
  return names.length ? fail('http', '', origin, Object.fromEntries(errors)).refusal : undefined;
}

/** The refusal of a draft that has errors in some fields. */
export const blockedRefusal = (errors: FieldErrors): Refusal | undefined =>
  hasKeys(errors) ? fail('invalid', '', {}, errors).refusal : undefined;

/**
 * Why a draft's latest write failed, plus errors for the edits that the server ignored in earlier writes. `problems`
 * are the errors that the form's inputs report.
 */
export function refusalAt(slice: Slice, key: string, problems?: FieldErrors): Refusal | undefined {
  const { refusal: stored, edits = [], issues, isBlocked } = find(slice.drafts, key) ?? {};
  const refusal = stored ?? (isBlocked && blockedRefusal({ ...issues, ...problems }));
  const isResent = (edit: Edit): boolean =>
    queueOf(slice, key).some((write) => includesEdit(write.edits, edit));
  const ignored = ignoredRefusal(edits.filter((edit) => edit.ignored && !isResent(edit)));
  if (!refusal || !ignored) return refusal ?? ignored;
  return { ...refusal, fieldErrors: { ...ignored.fieldErrors, ...refusal.fieldErrors } };
}
