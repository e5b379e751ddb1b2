// Guesses about a schema. Standard Schema does not expose a schema's structure, only its error messages.
import type { FieldError } from '../paths/errors';

/** Whether an error is a schema's default message about a wrong type, and not a message written for users. */
export const isAboutType = (error: FieldError | undefined): boolean =>
  /\b(undefined|null)\b|received (string|"")/.test(error?.message ?? '');

/** Values to try for a field that the server will fill in, such as a new record's id, until the schema accepts one. */
export const serverValues = (): unknown[] => [
  1,
  '00000000-0000-4000-8000-000000000000',
  new Date().toISOString(),
  false,
];
