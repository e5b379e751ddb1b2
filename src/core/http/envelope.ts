// Reads and writes bodies by the paths that a dialect declares.
import type { FieldMessage } from '../conventions/error-fields';
import { type ErrorDetails, byField } from '../conventions/error-shapes';
import type { Dialect, DialectContext } from '../entities/dialect';
import { hasKeys } from '../helpers/objects';
import { type Fields, isArray } from '../json/json';
import { getIn, parsePath, setIn } from '../json/path';
import type { FoundErrors } from './errors';
import { type Answer, contentOf, describe } from './records';

/** Says that a body lacks a declared path, and which keys there are where the path leads nowhere. */
export function describeMissing(body: unknown, path: string): string {
  const keys = parsePath(path);
  const depth = keys.findIndex((_, index) => getIn(body, keys.slice(0, index + 1)) === undefined);
  return `nothing at "${path}", but ${describe(getIn(body, keys.slice(0, depth)))}`;
}

/** The value at one of the `envelope`'s paths, or `undefined` if the dialect does not declare that path. */
export function declaredIn({ reply, entity, refuse }: Answer, part: 'records' | 'record' | 'total'): unknown {
  const path = entity.options.dialect?.envelope?.[part];
  if (path === undefined) return undefined;
  const value = getIn(reply.body, parsePath(path));
  return value === undefined
    ? refuse(`${describeMissing(reply.body, path)}. Check the dialect's envelope.${part}`)
    : value;
}

/** The body of a create or an update. */
export const bodyOf = (dialect: Dialect, fields: Fields, context: DialectContext): unknown =>
  dialect.writeRecord
    ? dialect.writeRecord(fields, context)
    : setIn(undefined, parsePath(dialect.envelope?.body), fields);

/** Reads a refusal by the dialect's `errors`. A refusal without that list, such as a 404, keeps its guessed message. */
export function declaredErrors(
  { list, field, message }: NonNullable<Dialect['errors']>,
  body: unknown,
  guessed: ErrorDetails = {},
): FoundErrors {
  const items = getIn(body, parsePath(list));
  const textAt = (item: unknown, path?: string): string =>
    path === undefined ? '' : [getIn(item, parsePath(path))].flat().join('.');
  const found = isArray(items)
    ? items.map((item): FieldMessage => [textAt(item, field), textAt(item, message)])
    : [];
  if (found.some(([, text]) => text)) return { fieldErrors: byField(found.filter(([, text]) => text)) };
  // Fields that only a guess can find show that the declared path is wrong.
  if (guessed.message && !hasKeys(guessed.fieldErrors)) return guessed;
  const missing =
    isArray(items) && items.length ? describeMissing(items[0], message) : describeMissing(body, list);
  return { message: `The server refused, with ${missing}. Check the dialect's errors.`, isOurs: true };
}

/** What a reply has in the place of a record. It is refused if it lacks the declared path, which an action's may. */
export function requiredContentOf(answer: Answer): unknown {
  if (!answer.entity.options.dialect?.readRecord) declaredIn(answer, 'record');
  return contentOf(answer);
}
