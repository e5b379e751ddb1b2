// The requests that an entity has, and what each takes from its reply.
import { snake } from '../entities/casing';
import type { DialectContext, Reply } from '../entities/dialect';
import type { Id } from '../entities/keys';
import type { Query } from '../entities/query';
import type { Target } from '../entities/target';
import { buildUrl, listQuery, segment } from '../entities/url';
import { type Fields, equal, isObject, own } from '../paths/json';
import { requestFor } from './request';
import { followLink } from './links';
import { type ParsedPage, readPage } from './pages';
import { type Refuse, checkRecord, fromWire, idOf, isReceipt, notRecord, unwrap } from './records';
import type { Connection } from './retry';

/** A record as a reply gave it. */
export interface RecordReply {
  value: Fields;
  etag: string | undefined;
}

const recordReply = ({ headers }: Reply, value: Fields): RecordReply => ({
  value,
  etag: headers.get('etag') ?? undefined,
});

function contentOf({ entity }: Target, reply: Reply, context: DialectContext, refuse: Refuse): unknown {
  if (reply.body == null) return undefined;
  const content = entity.options.dialect?.readRecord?.(reply, context);
  return fromWire(entity, content === undefined ? unwrap(reply.body, entity, refuse) : content);
}

/** Rails, Django and Laravel drop a key that they do not know, and answer 200. */
function checkSaved(sent: Fields, record: Fields, refuse: Refuse): Fields {
  for (const [name, value] of Object.entries(sent)) {
    const twin = snake(name);
    if (!Object.hasOwn(record, name) && Object.hasOwn(record, twin) && !equal(record[twin], value)) {
      refuse(`"${twin}", and did not save "${name}". Set snakeCase in the dialect`);
    }
  }
  return record;
}

/** Loads one record. */
export const getRecord = (target: Target, connection: Connection): Promise<RecordReply> =>
  requestFor(
    target,
    { method: 'GET', url: buildUrl(target, 'single') },
    connection,
    (reply, context, refuse) =>
      recordReply(
        reply,
        checkRecord(contentOf(target, reply, context, refuse), target.entity, target.id, refuse),
      ),
  );

/** Loads a list's first page, or the one that `page` names. */
export function getPage(
  target: Target,
  page: Query | string | undefined,
  connection: Connection,
): Promise<ParsedPage> {
  const linked = typeof page === 'string';
  const query = listQuery(target, linked ? undefined : page);
  const url = buildUrl(target, 'list', query);
  return requestFor(
    target,
    { method: 'GET', url: linked ? followLink(page, url) : url, query },
    connection,
    (reply, context, refuse) => readPage(reply, target.entity, context, linked, refuse),
  );
}

function idInLocation({ headers }: Reply): Id | undefined {
  const [, id] = /\/([^/]+)\/?$/.exec(headers.get('location')?.replace(/[?#].*/, '') ?? '') ?? [];
  if (!id) return undefined;
  const number = Number(id);
  return Number.isSafeInteger(number) && `${number}` === id ? number : decodeURIComponent(id);
}

/** Creates a record. */
export const createRecord = (target: Target, fields: Fields, connection: Connection): Promise<RecordReply> =>
  requestFor(
    target,
    { method: 'POST', url: buildUrl(target, 'create'), fields },
    connection,
    (reply, context, refuse) => {
      const { entity } = target;
      const content = contentOf(target, reply, context, refuse);
      const record = isReceipt(content) ? fields : content;
      const id = idOf(record, entity, refuse) ?? idInLocation(reply);
      if (!isObject(record) || (id === undefined && !entity.options.singleton))
        return notRecord(content, entity, refuse);
      const value = entity.options.singleton ? record : { ...record, [entity.idField]: id };
      return recordReply(reply, checkSaved(fields, value, refuse));
    },
  );

/** Updates a record. Where the reply has none, it gives what was sent. */
export function updateRecord(
  target: Target,
  fields: Fields,
  etag: string | undefined,
  connection: Connection,
): Promise<RecordReply> {
  const { entity, id } = target;
  const method = entity.options.dialect?.updateMethod ?? 'PATCH';
  return requestFor(
    target,
    { method, url: buildUrl(target, 'update'), fields, etag },
    connection,
    (reply, context, refuse) => {
      const content = contentOf(target, reply, context, refuse);
      const echoes =
        isObject(content) &&
        idOf(content, entity, refuse) === undefined &&
        Object.keys(fields).every((name) => own(content, name) !== undefined);
      // `{ status: 'ok' }` is a receipt even where a field named `status` was sent.
      const record = isReceipt(content)
        ? fields
        : echoes
          ? content
          : checkRecord(content, entity, id, refuse);
      return recordReply(reply, checkSaved(fields, record, refuse));
    },
  );
}

/** Deletes a record. */
export const deleteRecord = (
  target: Target,
  etag: string | undefined,
  connection: Connection,
): Promise<void> =>
  requestFor(target, { method: 'DELETE', url: buildUrl(target, 'del'), etag }, connection, () => undefined);

/** A custom action. */
export interface ActionRequest {
  name: string;
  method: string;
  body: unknown;
}

/** Calls a custom action. Gives the reply's content, also as `record` if it is this very one. */
export function callAction(
  target: Target,
  { name, method, body }: ActionRequest,
  connection: Connection,
): Promise<{ content: unknown; record?: RecordReply }> {
  const url = buildUrl(target, 'single').replace(/\/?(\?|$)/, (end) => segment(name) + end);
  return requestFor(target, { method, url, body }, connection, (reply, context, refuse) => {
    const { entity, id } = target;
    const content = contentOf(target, reply, context, refuse);
    const isSame = entity.options.singleton
      ? !isReceipt(content)
      : `${idOf(content, entity, refuse)}` === `${id}`;
    return isObject(content) && isSame ? { content, record: recordReply(reply, content) } : { content };
  });
}
