// Finds the record in a reply.
import { camel, renameKeys, snake } from '../entities/casing';
import type { DialectContext, Reply } from '../entities/dialect';
import type { Origin } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { isAlike } from '../paths/alike';
import { type Fields, isArray, isObject, own } from '../paths/json';

/** Says that a reply is not what was asked for, and why. */
export type Refuse = (problem: string) => never;

/** A reply, with all that reading it takes. */
export interface Answer {
  reply: Reply;
  entity: Entity;
  context: DialectContext;
  origin: Origin;
  refuse: Refuse;
}

/** A record as a reply gave it. */
export interface RecordReply {
  value: Fields;
  etag: string | undefined;
}

/** A record with its reply's ETag. */
export const recordReply = ({ reply }: Answer, value: Fields): RecordReply => ({
  value,
  etag: reply.headers.get('etag') ?? undefined,
});

const isWrapping = (key: string): boolean =>
  /^(ok|success|isSuccess|is_success|status|code|message|msg|meta|links|included|jsonapi)$/.test(key);

/** Whether a body has nothing of a record but its id. */
export const isBare = (body: Fields, { idField }: Entity): boolean =>
  Object.keys(body).every((key) => isWrapping(key) || [idField, 'data', 'error', 'errors'].includes(key));

/** Whether a record repeats what was sent, as far as it shows those fields. */
export function echoes(record: unknown, sent: Fields): boolean {
  const shown = Object.keys(sent).filter((name) => own(record, name) !== undefined);
  return shown.length > 0 && shown.every((name) => isAlike(sent[name], own(record, name)));
}

/** Whether a value has the entity's id, in either spelling. */
export const hasId = (value: unknown, { idField }: Entity): boolean =>
  (own(value, idField) ?? own(value, snake(idField))) != null;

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
function unwrap(body: unknown, entity: Entity, refuse: Refuse): unknown {
  const { name } = entity;
  if (!isObject(body) || hasId(body, entity)) return body;
  const key = [name, snake(name), 'data'].find(
    (each) =>
      isObject(own(body, each)) &&
      (hasId(body[each], entity) || Object.keys(body).every((other) => other === each || isWrapping(other))),
  );
  if (key === 'data') checkPlain(body.data, refuse);
  return key ? body[key] : body;
}

/** What a reply has in the place of a record, in the app's spelling. */
export function contentOf({ reply, entity, context, refuse }: Answer): unknown {
  if (reply.body == null) return undefined;
  const content = entity.options.dialect?.readRecord?.(reply, context);
  return fromWire(entity, content === undefined ? unwrap(reply.body, entity, refuse) : content);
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
