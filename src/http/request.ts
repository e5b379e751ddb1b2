// Makes a request for a target, in its backend's dialect.
import { camel } from '../entities/casing';
import type { DialectContext, Reply } from '../entities/dialect';
import { fail, messageOf, ReflorpError } from '../entities/failure';
import type { Query } from '../entities/query';
import type { Target } from '../entities/target';
import { type Fields, isObject } from '../paths/json';
import { readError, refused } from './errors';
import { type Refuse, idOf, toWire } from './records';
import { type Connection, sendWithRetries } from './retry';
import { isOk } from './transport';

/** A request for a target. */
export interface EntityRequest {
  method: string;
  url: string;
  query?: Query;
  /** A record's fields, which the dialect may wrap. */
  fields?: Fields;
  body?: unknown;
  etag?: string;
}

/** Takes what is wanted from a good reply. */
export type Read<T> = (reply: Reply, context: DialectContext, refuse: Refuse) => T;

/** What a dialect is told of a request. */
export const contextOf = (
  { entity, id, parent }: Target,
  method: string,
  query: Query = {},
): DialectContext => ({
  entity: entity.name,
  plural: entity.plural,
  idField: entity.idField,
  id,
  parentId: parent?.id,
  query,
  method,
});

/** Some backends answer 200, and refuse in the body. */
function saysNo(body: unknown): boolean {
  if (!isObject(body)) return false;
  const { ok, success, status, data, error, errors = error } = body;
  const hasErrors = errors === true || Object.keys(errors ?? {}).length > 0;
  return ok === false || success === false || /^(error|fail)/.test(String(status)) || (!data && hasErrors);
}

/** Sends a request and reads its reply, or throws a `ReflorpError`. */
export async function requestFor<T>(
  target: Target,
  request: EntityRequest,
  connection: Connection,
  read: Read<T>,
): Promise<T> {
  const { entity, temporary } = target;
  const { method, url, query, fields, etag } = request;
  const { dialect = {} } = entity.options;
  if (temporary) throw fail('invalid', `This ${temporary.entity.name} was never created.`);
  const context = contextOf(target, method, query);
  const content = toWire(entity, fields ?? request.body);
  const body = JSON.stringify(
    fields && dialect.writeRecord ? dialect.writeRecord(content as Fields, context) : content,
  );
  const reply = await sendWithRetries(
    () => ({ method, url, body, headers: { ...dialect.headers?.(context), 'if-match': etag } }),
    entity.options,
    connection,
  );

  const refuse: Refuse = (problem) => {
    throw fail('parse', `${method} ${url} answered with ${problem}.`, { ...reply, method, url });
  };
  try {
    // A record may well have a field named `error`.
    const isRecord =
      idOf(reply.body, entity, refuse) !== undefined || (entity.options.singleton && method === 'GET');
    if (isOk(reply) && (isRecord || !saysNo(reply.body))) return read(reply, context, refuse);
    const details = dialect.readError?.(reply, context) ?? readError(reply);
    throw refused(reply, request, details, dialect.snakeCase ? camel : undefined);
  } catch (error) {
    if (error instanceof ReflorpError) throw error;
    // The dialect threw. A status says more than that.
    if (!isOk(reply)) throw refused(reply, request, {});
    return refuse(`what the dialect cannot read: ${messageOf(error)}`);
  }
}
