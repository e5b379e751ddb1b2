// Words a failure for users where no state object does that.
import { type Failure, type ReflorpError, refusalBehind } from '../core/entities/failure';
import { type Messages, say } from '../core/entities/messages';
import { type FieldError, describeErrors } from '../core/json/errors';

/**
 * The text for users of a `Result`'s failure, or of a `ReflorpError`.
 * @example if (!result.ok) toast(reasonOf(result.failure, english))
 */
export function reasonOf(failure: Failure, messages: Messages): string {
  const refusal = (failure as Partial<ReflorpError>).refusal ?? refusalBehind(failure);
  if (!refusal) return failure.message;
  const summary = say(messages, refusal.code, { status: failure.status }) ?? refusal.summary;
  const errors = Object.entries(refusal.fieldErrors).map(
    ([name, { message, code }]): [string, FieldError] => [name, { message: say(messages, code) ?? message }],
  );
  return describeErrors(summary, errors);
}
