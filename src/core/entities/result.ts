// How a request ends, and why one may not start.
import { type Failure, type Refusal, fail, failureOf } from './failure';
import type { Target } from './target';

/**
 * How a request ended. A promise of a `Result` never rejects. `queued` says that the server has not seen the write yet,
 * and that it waits in the outbox.
 */
export type Result<T> = { ok: true; value: T; queued?: true } | { ok: false; failure: Failure };

/** A good result. */
export const succeeded = <T>(value: T): Result<T> => ({ ok: true, value });

/** A failed result. */
export const failed = (refusal: Refusal): Result<never> => ({ ok: false, failure: failureOf(refusal) });

/** The refusal for a request about a deleted record. */
export const goneRefusal = ({ entity, kind }: Target): Refusal =>
  fail('invalid', `This ${kind === 'record' ? entity.name : `${entity.name}'s parent`} has been deleted.`, {
    code: 'deleted',
  }).refusal;

/** The refusal for a request without the ids that it needs. */
export const idleRefusal = ({ entity }: Target): Refusal =>
  fail(
    'invalid',
    `This entry for "${entity.name}" has no id or parentId yet. To make a record, pass create: true.`,
  ).refusal;
