// Makes a request for a target, in its backend's dialect.
import { findErrors } from '../conventions/error-shapes';
import { findRefusal } from '../conventions/refusals';
import type { Flag } from '../entities/configuration';
import { ReflorpError, fail, messageOf } from '../entities/failure';
import { storedPath } from '../entities/relation';
import { pathFromWire, toWire } from '../entities/spelling';
import type { Target } from '../entities/target';
import { recordQuery } from '../entities/urls/queries';
import { buildUrl } from '../entities/urls/url';
import { type Fields, isContainer, isObject } from '../json/json';
import type { Connection, Watch } from './connection';
import { type EntityRequest, contextOf } from './context';
import { bodyOf, declaredErrors } from './envelope';
import { refused } from './errors';
import { type Answer, type Intake, type Refuse, contentOf } from './records';
import { retryAfterOf, sendWithRetries } from './retry';
import { isOk, toBody } from './transport';

/** The request of a kind for one record. */
export function recordRequest(target: Target, kind: Exclude<Flag, 'list'>, method: string): EntityRequest {
  const query = recordQuery(target, kind);
  return { kind, method, query, url: buildUrl(target, kind, query) };
}

/** Whether a reply is a refusal despite its 2xx status. */
function isRefusal(answer: Answer, { kind, fields, body, known = {} }: EntityRequest): boolean {
  const { reply, entity, context } = answer;
  const declared = entity.options.dialect?.isError?.(reply, context);
  if (declared !== undefined) return declared;
  const guessed = findRefusal({
    kind,
    entity,
    id: context.id,
    sent: fields ?? (isObject(body) ? body : {}),
    known,
    body: reply.body,
    content: () => contentOf(answer),
  });
  return guessed?.value ?? false;
}

function refusalIn({ reply, entity, context, guesses }: Answer, request: EntityRequest): ReflorpError {
  const fields = Object.keys({ ...request.known, ...request.fields });
  const { dialect = {} } = entity.options;
  const { errors } = dialect;
  const { value: guessed, by = null } = findErrors(reply, fields) ?? {};
  const details =
    dialect.readError?.(reply, context) ??
    (errors && isContainer(reply.body) ? declaredErrors(errors, reply.body, guessed) : guessed);
  if (details === guessed) guesses.errors = by;
  const error = refused(reply, request, details, (path) =>
    storedPath(entity, pathFromWire(entity, path).join('.')),
  );
  const retryAfter = retryAfterOf(reply);
  if (retryAfter) error.refusal.retryAfter = retryAfter;
  return error;
}

async function exchangeFor<T>(
  target: Target,
  request: EntityRequest,
  connection: Connection,
  read: (answer: Answer) => T,
  intake: Intake | undefined,
  watch: Watch | undefined,
): Promise<T> {
  const { entity, temporary } = target;
  const { method, url, fields, etag } = request;
  const { dialect = {} } = entity.options;
  if (temporary)
    throw fail('invalid', `This ${temporary.entity.name} was never created.`, { code: 'neverCreated' });
  const context = contextOf(target, request);
  const content = toWire(entity, fields ?? request.body, request.spelling);
  const body = toBody(fields ? bodyOf(dialect, content as Fields, context) : content);
  const takesText = request.kind !== 'single' && request.kind !== 'list';
  const reply = await sendWithRetries(
    () => ({ method, url, body, takesText, headers: { ...dialect.headers?.(context), 'if-match': etag } }),
    entity.options,
    connection,
    watch,
  );

  const origin = { status: reply.status, body: reply.body, method, url };
  const refuse: Refuse = (problem) => {
    throw fail('parse', `${method} ${url} answered with ${problem}.`, origin);
  };
  const answer: Answer = { reply, entity, context, origin, refuse, spelling: {}, intake, guesses: {} };
  if (watch) watch.answer = answer;
  try {
    if (!isOk(reply) || isRefusal(answer, request)) throw refusalIn(answer, request);
    return read(answer);
  } catch (error) {
    if (error instanceof ReflorpError) throw error;
    // The dialect threw. An error status is more useful to report than the dialect's exception.
    if (!isOk(reply)) throw refused(reply, request);
    return refuse(`what the dialect cannot read: ${messageOf(error)}`);
  }
}

/** Sends a request and reads its reply, or throws a `ReflorpError`. */
export function requestFor<T>(
  target: Target,
  request: EntityRequest,
  connection: Connection,
  read: (answer: Answer) => T,
): Promise<T> {
  const intake = connection.newIntake();
  const watch = connection.trace?.watch();
  const result = exchangeFor(target, request, connection, read, intake, watch);
  if (watch) result.then(watch.end, watch.end);
  return intake?.storeAfter(result, connection.signal) ?? result;
}
