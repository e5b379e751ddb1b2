// Guesses where the records are in a reply's body.
import { dashed, snake } from '../json/casing';
import { type Fields, isArray, isObject, own } from '../json/json';
import type { EntityNames, Guessed } from './guess';

/** The keys that an envelope has beside its content. */
const isEnvelopeKey = (key: string): boolean =>
  /^(ok|success|isSuccess|is_success|status|code|message|msg|meta|links|included|jsonapi)$/.test(key);

/** Whether a value has the entity's id, in camelCase or snake_case. */
export const hasId = (value: unknown, { idField }: EntityNames): boolean =>
  (own(value, idField) ?? own(value, snake(idField))) != null;

/** Whether a key is one of a record's fields, and neither its id nor part of an envelope. */
export const isRecordKey = (key: string, { idField }: EntityNames): boolean =>
  !isEnvelopeKey(key) && ![idField, 'data', 'error', 'errors'].includes(key);

/** Whether a body has any field of a record besides the id. */
export const hasRecordFields = (body: Fields, names: EntityNames): boolean =>
  Object.keys(body).some((key) => isRecordKey(key, names));

/** Whether a body only says that all went well, as `{ ok: true }` does. */
export const isReceipt = (body: unknown): boolean =>
  body == null ||
  body === true ||
  (isObject(body) && Object.keys(body).every((key) => isEnvelopeKey(key) || (key === 'data' && !body[key])));

/** Whether a text is only the name of a status, which is what Express's `sendStatus` sends. */
export const isStatusName = (text: string): boolean => /^(OK|Created|Accepted)$/.test(text);

/** Whether a value is a JSON:API resource, which has its fields under `attributes`. */
export const isJsonApiResource = (value: unknown): boolean =>
  isObject(own(value, 'attributes')) && Boolean(own(value, 'type'));

/** Whether an embedded object only points at a record, as JSON:API's `{ type, id }` does. */
export const isPointer = (item: Fields, { idField }: EntityNames): boolean =>
  Object.keys(item).every((key) => [idField, 'id', 'type', 'meta'].includes(key));

/** The record in a body: under the entity's name, under `data`, or else the body itself. */
export function findRecord(body: unknown, names: EntityNames): Guessed<unknown> {
  const whole = { value: body, by: '' };
  if (!isObject(body) || hasId(body, names)) return whole;
  const isOnlyContent = (key: string): boolean =>
    Object.keys(body).every((other) => other === key || isEnvelopeKey(other));
  const by = [names.name, snake(names.name), 'data'].find(
    (key) => isObject(own(body, key)) && (hasId(body[key], names) || isOnlyContent(key)),
  );
  return by ? { value: body[by], by } : whole;
}

/** The rows in a body. Returns `undefined` if two arrays could each be the rows. */
export function findRecords(body: unknown, { plural }: EntityNames): Guessed<unknown[]> | undefined {
  if (isArray(body)) return { value: body, by: '' };
  const keys = new Set([plural, snake(plural), dashed(plural), 'data', 'results', 'items', 'content']);
  const [by, other] = [...keys].filter((key) => isArray(own(body, key)));
  return by && !other ? { value: own(body, by) as unknown[], by } : undefined;
}

/** The related records that an envelope has beside its main data, under their plural. */
export const findSideLoaded = (body: unknown, owner: EntityNames, { plural }: EntityNames): unknown =>
  hasId(body, owner) ? undefined : (own(body, plural) ?? own(body, snake(plural)));
