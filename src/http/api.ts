// The requests that an entity has, and what each takes from its reply.
import { snake } from '../entities/casing';
import type { DialectContext, Reply } from '../entities/dialect';
import type { Id } from '../entities/keys';
import type { Query } from '../entities/query';
import type { Target } from '../entities/target';
import { buildUrl, listQuery, segment } from '../entities/url';
import { type Fields, equal, isObject, own } from '../paths/json';
import { ask } from './ask';
import { followLink } from './links';
import { type Rows, readPage } from './pages';
import { type Refuse, checkRecord, fromWire, idOf, isReceipt, notRecord, unwrap } from './records';
import type { Connection } from './retry';

/** A record as a reply gave it. */
export interface Answer {
  value: Fields;
  /** Empty if the reply had none. */
  etag: string;
}

const answer = ({ headers }: Reply, value: Fields): Answer => ({ value, etag: headers.get('etag') ?? '' });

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
export const getRecord = (target: Target, connection: Connection): Promise<Answer> =>
  ask(target, { method: 'GET', url: buildUrl(target, 'single') }, connection, (reply, context, refuse) =>
    answer(reply, checkRecord(contentOf(target, reply, context, refuse), target.entity, target.id, refuse)),
  );

/** Loads a list's first page, or the one that `page` names. */
export function getPage(
  target: Target,
  page: Query | string | undefined,
  connection: Connection,
): Promise<Rows> {
  const linked = typeof page === 'string';
  const query = listQuery(target, linked ? undefined : page);
  const url = buildUrl(target, 'list', query);
  return ask(
    target,
    { method: 'GET', url: linked ? followLink(page, url) : url, query },
    connection,
    (reply, context, refuse) => readPage(reply, target.entity, context, linked, refuse),
  );
}

function idInLocation({ headers }: Reply): Id | undefined {
  const [, id] = /\/([^/]+)\/?$/.exec(headers.get('location')?.replace(/[?#].*/, '') ?? '') ?? [];
  return id && (Number.isSafeInteger(+id) && `${+id}` === id ? +id : decodeURIComponent(id));
}

/** Creates a record. */
export const createRecord = (target: Target, fields: Fields, connection: Connection): Promise<Answer> =>
  ask(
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
      return answer(reply, checkSaved(fields, value, refuse));
    },
  );

/** Updates a record. Where the reply has none, the answer is what was sent. */
export function updateRecord(
  target: Target,
  fields: Fields,
  etag: string | undefined,
  connection: Connection,
): Promise<Answer> {
  const { entity, id } = target;
  const method = entity.options.dialect?.updateMethod ?? 'PATCH';
  return ask(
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
      return answer(reply, checkSaved(fields, record, refuse));
    },
  );
}

/** Deletes a record. */
export const deleteRecord = (
  target: Target,
  etag: string | undefined,
  connection: Connection,
): Promise<void> =>
  ask(target, { method: 'DELETE', url: buildUrl(target, 'del'), etag }, connection, () => undefined);

/** Calls a custom action. Gives the reply's content, and an answer if that is this very record. */
export function callAction(
  target: Target,
  name: string,
  { method, body }: { method: string; body: unknown },
  connection: Connection,
): Promise<[content: unknown, answer?: Answer]> {
  const url = buildUrl(target, 'single').replace(/\/?(\?|$)/, (end) => segment(name) + end);
  return ask(target, { method, url, body }, connection, (reply, context, refuse) => {
    const { entity, id } = target;
    const content = contentOf(target, reply, context, refuse);
    const isSame = entity.options.singleton
      ? !isReceipt(content)
      : `${idOf(content, entity, refuse)}` === `${id}`;
    return isObject(content) && isSame ? [content, answer(reply, content)] : [content];
  });
}
