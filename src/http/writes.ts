// The requests that create, update and delete a record, and what their replies say of it.
import { snake } from '../entities/casing';
import type { Reply } from '../entities/dialect';
import type { Origin } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Target } from '../entities/target';
import { buildUrl } from '../entities/url';
import { type Fields, equal, isObject, own } from '../paths/json';
import {
  type Answer,
  type RecordReply,
  checkRecord,
  contentOf,
  echoes,
  idOf,
  isReceipt,
  notRecord,
  recordReply,
} from './records';
import { type EntityRequest, requestFor } from './request';
import type { Connection } from './retry';

/** A save's reply. Its `value` has only what the server has said of the record, which may be nothing. */
export interface SaveReply extends RecordReply {
  /** A `job` is a 202 that is about something else, and `text` may mean anything. */
  kind: 'json' | 'job' | 'text';
  origin: Origin;
}

/** What a write needs to know of the stored record. */
export type Known = Pick<EntityRequest, 'known' | 'etag'>;

/** Rails, Django and Laravel drop a key that they do not know, and answer 200. */
function checkSpelling(sent: Fields, record: Fields, { refuse }: Answer): void {
  for (const [name, value] of Object.entries(sent)) {
    const twin = snake(name);
    if (!Object.hasOwn(record, name) && Object.hasOwn(record, twin) && !equal(record[twin], value)) {
      refuse(`"${twin}", and did not save "${name}". Set snakeCase in the dialect`);
    }
  }
}

/** Reads a save's reply. `read` gives the record's part of any that is no job. */
function saveReply(answer: Answer, sent: Fields, read: (content: unknown) => Fields): SaveReply {
  const { reply, entity, context, origin, refuse } = answer;
  const isText = typeof reply.body === 'string';
  const content = isText ? undefined : contentOf(answer);
  if (reply.status === 202) {
    const id = idOf(content, entity, refuse);
    const isRecord = id !== undefined && `${id}` === `${context.id ?? id}` && echoes(content, sent);
    if (!isRecord) return { kind: 'job', value: {}, etag: undefined, origin };
  }
  const value = read(content);
  checkSpelling(sent, value, answer);
  return { kind: isText ? 'text' : 'json', ...recordReply(answer, value), origin };
}

function idInLocation({ headers }: Reply): Id | undefined {
  const [, id] = /\/([^/]+)\/?$/.exec(headers.get('location')?.replace(/[?#].*/, '') ?? '') ?? [];
  if (!id) return undefined;
  const number = Number(id);
  return Number.isSafeInteger(number) && `${number}` === id ? number : decodeURIComponent(id);
}

/** Creates a record. */
export function createRecord(target: Target, fields: Fields, connection: Connection): Promise<SaveReply> {
  const { entity } = target;
  const request: EntityRequest = { kind: 'create', method: 'POST', url: buildUrl(target, 'create'), fields };
  return requestFor(target, request, connection, (answer) =>
    saveReply(answer, fields, (content) => {
      const { reply, refuse } = answer;
      const record = isReceipt(content) ? {} : content;
      if (isObject(record) && entity.options.singleton) return record;
      const id = idOf(isReceipt(content) ? fields : record, entity, refuse) ?? idInLocation(reply);
      if (!isObject(record) || id === undefined) return notRecord(content ?? reply.body, entity, refuse);
      return { ...record, [entity.idField]: id };
    }),
  );
}

/** Updates a record. */
export function updateRecord(
  target: Target,
  fields: Fields,
  known: Known,
  connection: Connection,
): Promise<SaveReply> {
  const { entity, id } = target;
  const method = entity.options.dialect?.updateMethod ?? 'PATCH';
  const request: EntityRequest = {
    kind: 'update',
    method,
    url: buildUrl(target, 'update'),
    fields,
    ...known,
  };
  return requestFor(target, request, connection, (answer) =>
    saveReply(answer, fields, (content) => {
      // `{ status: 'ok' }` is a receipt even where a field named `status` was sent.
      if (isReceipt(content)) return {};
      const isRecordWithoutId =
        isObject(content) &&
        idOf(content, entity, answer.refuse) === undefined &&
        Object.keys(fields).every((name) => own(content, name) !== undefined);
      return isRecordWithoutId ? content : checkRecord(content, entity, id, answer.refuse);
    }),
  );
}

/** Deletes a record. */
export const deleteRecord = (target: Target, known: Known, connection: Connection): Promise<void> =>
  requestFor(
    target,
    { kind: 'del', method: 'DELETE', url: buildUrl(target, 'del'), ...known },
    connection,
    () => undefined,
  );
