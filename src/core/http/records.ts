// Finds the record in a reply.
import { findRecord, isJsonApiResource } from '../conventions/envelopes';
import { isOtherNumber } from '../conventions/save-replies';
import type { DialectContext, Reply } from '../entities/dialect';
import type { Origin } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Spelling, fromWire } from '../entities/spelling';
import { type Fields, isArray, isContainer, isObject, own } from '../json/json';
import { getIn, parsePath } from '../json/path';

/** Throws an error that says why a reply is not what was asked for. */
export type Refuse = (problem: string) => never;

/** Extracts the related records from a reply's records, and holds them until the whole reply has been read. */
export interface Intake {
  take(record: Fields, refuse: Refuse, answer?: Answer): Fields;
  /** Stores the related records once `result` resolves. Call it as the request is sent, which is what dates them. */
  storeAfter<T>(result: Promise<T>, signal: AbortSignal): Promise<T>;
}

/** A reply, with the context that is needed to read it. */
export interface Answer {
  reply: Reply;
  entity: Entity;
  context: DialectContext;
  origin: Origin;
  refuse: Refuse;
  intake?: Intake;
  /** The server's spelling of keys, as collected by `contentOf`. */
  spelling: Spelling;
  guesses: GuessesUsed;
  /** All keys in the body, computed on first use. */
  keys?: Set<string>;
}

/** A record as a reply gave it. */
export interface RecordReply {
  value: Fields;
  etag?: string;
  spelling?: Spelling;
}

function addKeysOf(value: unknown, keys: Set<string>): Set<string> {
  for (const [key, inner] of isContainer(value) ? Object.entries(value) : []) addKeysOf(inner, keys.add(key));
  return keys;
}

/** Keeps the spellings that really occur in the body. A dialect's reader may have added keys in the app's spelling. */
function spellingIn(answer: Answer, spelling: Spelling): Spelling | undefined {
  let found: Spelling | undefined;
  for (const path in spelling) {
    const key = spelling[path] as string;
    answer.keys ??= addKeysOf(answer.reply.body, new Set());
    if (!answer.keys.has(key)) continue;
    found ??= {};
    found[path] = key;
  }
  return found;
}

/** A record of a reply, with its spelling, and with ids for its relations. */
export const rowOf = (answer: Answer, value: Fields, spelling: Spelling): RecordReply => ({
  value: answer.intake?.take(value, answer.refuse, answer) ?? value,
  spelling: spellingIn(answer, spelling),
});

/** A reply's one record, with its ETag. */
export const recordReply = (answer: Answer, value: Fields): RecordReply => ({
  ...rowOf(answer, value, answer.spelling),
  etag: answer.reply.headers.get('etag') ?? undefined,
});

/** Says what a value is, for a message. */
export const describe = (value: unknown): string =>
  isObject(value)
    ? `an object with the keys [${Object.keys(value).slice(0, 12).join(', ')}]`
    : isArray(value)
      ? 'an array'
      : ((JSON.stringify(value) as string | undefined)?.slice(0, 40) ?? 'nothing');

/** Refuses a JSON:API resource under `data`. Read as it is, it would be a record without its fields. */
export function checkPlain(record: unknown, by: string, refuse: Refuse): void {
  if (by === 'data' && isJsonApiResource(record)) refuse('JSON:API. Use the dialect jsonApi()');
}

/** The record by the declared path, or else by a guess. Without a record at that path, it is the whole body. */
function locateRecord({ reply: { body }, entity, refuse, guesses }: Answer): unknown {
  const path = entity.options.dialect?.envelope?.record;
  if (path !== undefined) return getIn(body, parsePath(path)) ?? body;
  const { value, by } = findRecord(body, entity);
  guesses.record = by;
  checkPlain(value, by, refuse);
  return value;
}

/** The part of a reply where a record is expected, without its envelope and in the app's spelling. */
export function contentOf(answer: Answer): unknown {
  const { reply, entity, context, spelling } = answer;
  if (reply.body == null) return undefined;
  const content = entity.options.dialect?.readRecord?.(reply, context);
  return fromWire(entity, content === undefined ? locateRecord(answer) : content, spelling);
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

/** Throws the error for a value that is not a record. */
export const notRecord = (value: unknown, { name, idField }: Entity, refuse: Refuse): never =>
  refuse(
    `${describe(value)}, not a ${name} with "${idField}". Check idField, the trailing slash and the dialect`,
  );

/** Checks that a value is a record of the entity. */
export function checkRecord(value: unknown, entity: Entity, refuse: Refuse): Fields {
  const id = idOf(value, entity, refuse);
  return isObject(value) && (id !== undefined || entity.options.singleton)
    ? value
    : notRecord(value, entity, refuse);
}

/** Refuses a record whose id shows that it is not the record that was asked for. */
export function checkId(record: Fields, { entity, context, refuse }: Answer): Fields {
  const [id, asked] = [`${idOf(record, entity, refuse)}`, `${context.id}`];
  if (isOtherNumber(id, asked)) refuse(`the id ${id}, not ${asked}. Check idField`);
  return record;
}

/** Which guess has found each part of a reply. It is `null` if every guess was tried, and none matched. */
export type GuessesUsed = Partial<Record<'records' | 'record' | 'total' | 'next' | 'errors', string | null>>;
