// Turns a refusal into an error.
import { repeatsField, withoutWholeKey } from '../conventions/error-fields';
import type { ErrorDetails } from '../conventions/error-shapes';
import type { Reply } from '../entities/dialect';
import { type ReflorpError, fail } from '../entities/failure';
import { type FieldError, asSentences } from '../json/errors';
import { type Path, parsePath } from '../json/path';

/** What was read from a refusal. With `isOurs`, the message is advice for the developer and not the server's words. */
export type FoundErrors = ErrorDetails & { isOurs?: boolean };

/** Builds the error for a refusal. Field paths become dotted, and errors about the whole record join the message. */
export function refused(
  { status, body }: Reply,
  { method, url }: { method: string; url: string },
  { message, fieldErrors = {}, isOurs }: FoundErrors = {},
  toName = (path: Path): string => path.join('.'),
): ReflorpError {
  const fields = new Map<string, FieldError>();
  const general: string[] = [];
  for (const [name, text] of Object.entries(fieldErrors)) {
    const path = parsePath(withoutWholeKey(name));
    if (path.length) fields.set(toName(path), { message: text });
    else general.push(text);
  }
  if (message && !Object.entries(fieldErrors).some((field) => repeatsField(message, field)))
    general.unshift(message);
  const summary = asSentences(general) || (fields.size ? '' : `${method} ${url} failed with ${status}.`);
  const code = general.length && !isOurs ? null : 'http';
  return fail('http', summary, { status, method, url, body, code }, Object.fromEntries(fields));
}
