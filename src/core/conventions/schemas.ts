// Guesses about a schema. Standard Schema does not expose a schema's structure, only its issues.
import type { Issue } from '../json/standard-schema';

/** An issue with what Zod (`code`) and Valibot (`kind`) add. Yup has only its message. */
type KnownIssue = Issue & { code?: unknown; kind?: unknown };

/** The names of values, as Yup, Valibot and English Zod quote them in their default messages. */
const QUOTED_VALUE = /\b(undefined|null|NaN)\b|received string|""/;

/** Whether an issue refuses a value for its type, or as none of the choices. */
export function refusesType(issue: KnownIssue | undefined): boolean {
  const { code, kind, message = '' } = issue ?? {};
  return (
    code === 'invalid_type' || code === 'invalid_value' || kind === 'schema' || QUOTED_VALUE.test(message)
  );
}

/**
 * Whether an issue is a schema's default message about a wrong type, and not a message written for users. In other
 * languages Zod's default has two parts, the fault and the types, with a colon or a dash between them.
 */
export function isAboutType(issue: KnownIssue | undefined): boolean {
  const { code, message = '' } = issue ?? {};
  return QUOTED_VALUE.test(message) || (code === 'invalid_type' && /[:：]| - /.test(message));
}

/** Values to try for a field that the server will fill in, such as a new record's id, until the schema accepts one. */
export const serverValues = (): unknown[] => [
  1,
  '00000000-0000-4000-8000-000000000000',
  new Date().toISOString(),
  false,
];
