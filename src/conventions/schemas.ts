// Guesses about a schema, of which Standard Schema tells us only the messages.
import type { FieldError } from '../paths/errors';

/** Whether a message is a schema's stock complaint about a type, and not one that was written for users. */
export const isAboutType = (error: FieldError | undefined): boolean =>
  /\b(undefined|null)\b|received (string|"")/.test(error?.message ?? '');

/** Values to try for a field that the server will fill in, such as a new record's id, until the schema accepts one. */
export const serverValues = (): unknown[] => [
  1,
  '00000000-0000-4000-8000-000000000000',
  new Date().toISOString(),
  false,
];
