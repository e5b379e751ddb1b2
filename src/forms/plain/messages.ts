// Puts the app's messages in the place of the errors that `Http` has worded for developers.
import { type Messages, say } from '../../core/entities/messages';
import { mapValues } from '../../core/helpers/objects';
import type { FieldError } from '../../core/json/errors';
import type { HttpError } from './http';
import type { PlainState } from './state';

/** A plain state with its errors as the user reads them. */
export function withMessages(
  state: Partial<PlainState> | null | undefined,
  messages: Messages | undefined,
): Partial<PlainState> | null | undefined {
  if (!state || !messages) return state;
  const forUser = <T extends FieldError | undefined>(error: T): T => {
    const { messageCode, statusCode = null } = Object(error) as Partial<HttpError>;
    const message = say(messages, messageCode, { status: statusCode });
    return message === undefined ? error : { ...error, message };
  };
  return { ...state, error: forUser(state.error), pathError: mapValues(state.pathError ?? {}, forUser) };
}
