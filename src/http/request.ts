// Makes a request for a target, in its backend's dialect.
import { camel } from '../entities/casing';
import type { DialectContext } from '../entities/dialect';
import { fail, messageOf, ReflorpError } from '../entities/failure';
import type { Query } from '../entities/query';
import type { Target } from '../entities/target';
import type { Fields } from '../paths/json';
import { readError, refused } from './errors';
import { type Answer, type Refuse, toWire } from './records';
import { type Asked, isRefusal } from './refusals';
import { type Connection, retryAfterOf, sendWithRetries } from './retry';
import { isOk } from './transport';

/** A request for a target. */
export interface EntityRequest extends Asked {
  method: string;
  url: string;
  query?: Query;
  etag?: string;
}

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

/** Sends a request and reads its reply, or throws a `ReflorpError`. */
export async function requestFor<T>(
  target: Target,
  request: EntityRequest,
  connection: Connection,
  read: (answer: Answer) => T,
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
  const takesText = request.kind !== 'single' && request.kind !== 'list';
  const reply = await sendWithRetries(
    () => ({ method, url, body, takesText, headers: { ...dialect.headers?.(context), 'if-match': etag } }),
    entity.options,
    connection,
  );

  const origin = { status: reply.status, body: reply.body, method, url };
  const refuse: Refuse = (problem) => {
    throw fail('parse', `${method} ${url} answered with ${problem}.`, origin);
  };
  const answer: Answer = { reply, entity, context, origin, refuse };
  try {
    if (isOk(reply) && !isRefusal(answer, request)) return read(answer);
    const details = dialect.readError?.(reply, context) ?? readError(reply);
    const error = refused(reply, request, details, dialect.snakeCase ? camel : undefined);
    const retryAfter = retryAfterOf(reply);
    if (retryAfter) error.refusal.retryAfter = retryAfter;
    throw error;
  } catch (error) {
    if (error instanceof ReflorpError) throw error;
    // The dialect threw. A status says more than that.
    if (!isOk(reply)) throw refused(reply, request, {});
    return refuse(`what the dialect cannot read: ${messageOf(error)}`);
  }
}
