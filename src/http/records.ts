// Finds the record in a reply.
import { camel, renameKeys, snake } from '../entities/casing';
import { type Id } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Fields, isArray, isObject, own } from '../paths/json';

/** Says that a reply is not what was asked for, and why. */
export type Refuse = (problem: string) => never;

const isWrapping = (key: string): boolean =>
  /^(ok|success|status|code|message|meta|links|included|jsonapi)$/.test(key);

/** Whether a body only says that all went well. */
export const isReceipt = (body: unknown): boolean =>
  body == null ||
  body === true ||
  (isObject(body) && Object.keys(body).every((key) => isWrapping(key) || (key === 'data' && !body[key])));

/** Says what a value is, for a message. */
export const describe = (value: unknown): string =>
  isObject(value)
    ? `an object with the keys [${Object.keys(value).slice(0, 12).join(', ')}]`
    : isArray(value)
      ? 'an array'
      : ((JSON.stringify(value) as string | undefined)?.slice(0, 40) ?? 'nothing');

/** A value from the wire, in the app's spelling. */
export const fromWire = <T>({ options }: Entity, value: T): T =>
  options.dialect?.snakeCase ? renameKeys(value, camel) : value;

/** A value from the app, in the wire's spelling. */
export const toWire = <T>({ options }: Entity, value: T): T =>
  options.dialect?.snakeCase ? renameKeys(value, snake) : value;

/** Refuses a JSON:API resource: read as it is, it would be a record without its fields. */
export function checkPlain(record: unknown, refuse: Refuse): void {
  if (own(record, 'type') && isObject(own(record, 'attributes')))
    refuse('JSON:API. Use the dialect jsonApi()');
}

/** The record in a body: bare, or under its name or `data`. */
export function unwrap(body: unknown, { name, idField }: Entity, refuse: Refuse): unknown {
  const hasId = (value: unknown): boolean => (own(value, idField) ?? own(value, snake(idField))) != null;
  if (!isObject(body) || hasId(body)) return body;
  const key = [name, snake(name), 'data'].find(
    (each) =>
      isObject(own(body, each)) &&
      (hasId(body[each]) || Object.keys(body).every((other) => other === each || isWrapping(other))),
  );
  if (key === 'data') checkPlain(body.data, refuse);
  return key ? body[key] : body;
}

/** A record's id, if it has one. */
export function idOf(record: unknown, { idField }: Entity, refuse: Refuse): Id | undefined {
  const id = own(record, idField);
  if (typeof id === 'string') return id;
  if (typeof id !== 'number') return undefined;
  return Math.abs(id) > Number.MAX_SAFE_INTEGER
    ? refuse(`the id ${id}, which has lost digits. Send it as a string`)
    : id;
}

/** Refuses a value for being no record. */
export const notRecord = (value: unknown, { name, idField }: Entity, refuse: Refuse): never =>
  refuse(
    `${describe(value)}, not a ${name} with "${idField}". Check idField, the trailing slash and the dialect`,
  );

/** Checks that a value is the record with this id, or a singleton. */
export function checkRecord(
  value: unknown,
  entity: Entity,
  expected: Id | undefined,
  refuse: Refuse,
): Fields {
  const id = idOf(value, entity, refuse);
  if (!isObject(value) || (id === undefined && !entity.options.singleton))
    return notRecord(value, entity, refuse);
  if (expected !== undefined && `${id}` !== `${expected}`)
    refuse(`the id ${id}, not ${expected}. Check idField`);
  return value;
}
