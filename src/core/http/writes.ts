// The requests that create, update and delete a record, and what their replies say of it.
import { isAlike } from '../conventions/alike';
import { isReceipt } from '../conventions/envelopes';
import { echoes, echoesAny, findMisspelling, idInLocation } from '../conventions/save-replies';
import type { Origin } from '../entities/failure';
import type { Target } from '../entities/target';
import { hasKeys } from '../helpers/objects';
import { type Fields, isObject, own } from '../json/json';
import type { Connection } from './connection';
import type { EntityRequest } from './context';
import { requiredContentOf } from './envelope';
import {
  type Answer,
  type RecordReply,
  checkId,
  checkRecord,
  contentOf,
  idOf,
  notRecord,
  recordReply,
} from './records';
import { recordRequest, requestFor } from './request';

/** A save's reply. Its `value` has only what the server has said of the record, which may be nothing. */
export interface SaveReply extends RecordReply {
  /** `job` is a 202 whose body is not the saved record. `text` is a plain text reply, which may mean anything. */
  kind: 'json' | 'job' | 'text';
  origin: Origin;
}

/** What a write needs to know of the stored record. */
export type Known = Pick<EntityRequest, 'known' | 'etag' | 'spelling'>;

function checkSpelling(sent: Fields, record: Fields, { refuse }: Answer): void {
  for (const [name, value] of Object.entries(sent)) {
    const twin = findMisspelling(name, value, record);
    if (twin) refuse(`"${twin.value}", and did not save "${name}". Set ${twin.by} in the dialect`);
  }
}

/** Reads a save's reply. Unless the reply is a `job`, `read` extracts the record's fields from its content. */
function saveReply(answer: Answer, sent: Fields, read: (content: unknown) => Fields): SaveReply {
  const { reply, entity, context, origin, refuse } = answer;
  const isText = typeof reply.body === 'string';
  const mayLackRecord = reply.status === 202 || isReceipt(reply.body);
  const content = isText ? undefined : (mayLackRecord ? contentOf : requiredContentOf)(answer);
  if (reply.status === 202) {
    const id = idOf(content, entity, refuse);
    const isRecord = id !== undefined && `${id}` === `${context.id ?? id}` && echoes(content, sent);
    if (!isRecord) return { kind: 'job', value: {}, origin };
  }
  const value = read(content);
  checkSpelling(sent, value, answer);
  return { kind: isText ? 'text' : 'json', ...recordReply(answer, value), origin };
}

/** Creates a record. */
export function createRecord(target: Target, fields: Fields, connection: Connection): Promise<SaveReply> {
  const { entity } = target;
  const request = { ...recordRequest(target, 'create', 'POST'), fields };
  return requestFor(target, request, connection, (answer) =>
    saveReply(answer, fields, (content) => {
      const { reply, refuse } = answer;
      const record = isReceipt(content) ? {} : content;
      if (isObject(record) && entity.options.singleton) return record;
      const id =
        idOf(isReceipt(content) ? fields : record, entity, refuse) ??
        idInLocation(reply.headers.get('location'), entity.options.dialect?.suffix);
      if (!isObject(record) || id === undefined) return notRecord(content ?? reply.body, entity, refuse);
      return { ...record, [entity.idField]: id };
    }),
  );
}

/** The record in an update's reply. A different id is accepted only if the reply repeats something that was sent. */
function updatedRecord(answer: Answer, content: unknown, fields: Fields): Fields {
  const { entity, context, refuse } = answer;
  const { [entity.idField]: sentId, ...others } = fields;
  const id = idOf(content, entity, refuse);
  const showsAllFields = Object.keys(fields).every((name) => own(content, name) !== undefined);
  if (isObject(content) && id === undefined && showsAllFields) return content;
  const record = checkRecord(content, entity, refuse);
  if (context.id === undefined || `${id}` === `${context.id}` || isAlike(sentId ?? '', id)) return record;
  checkId(record, answer);
  if (hasKeys(others) && !echoesAny(record, others)) refuse(`the id ${id}, not ${context.id}. Check idField`);
  return record;
}

/** Updates a record. */
export function updateRecord(
  target: Target,
  fields: Fields,
  connection: Connection,
  known: Known,
): Promise<SaveReply> {
  const method = target.entity.options.dialect?.updateMethod ?? 'PATCH';
  return requestFor(
    target,
    { ...recordRequest(target, 'update', method), fields, ...known },
    connection,
    (answer) =>
      // `{ status: 'ok' }` is a receipt even where a field named `status` was sent.
      saveReply(answer, fields, (content) =>
        isReceipt(content) ? {} : updatedRecord(answer, content, fields),
      ),
  );
}

/** Deletes a record. */
export const deleteRecord = (target: Target, known: Known, connection: Connection): Promise<void> =>
  requestFor(target, { ...recordRequest(target, 'del', 'DELETE'), ...known }, connection, () => undefined);
