// Calls custom actions and other endpoints, and tells whether a reply has records.
import { snake } from '../entities/casing';
import { ReflorpError, fail } from '../entities/failure';
import type { Id } from '../entities/keys';
import { parentFields, queryToWire } from '../entities/queries';
import { withBase, withQuery } from '../entities/query';
import { fromWire } from '../entities/spelling';
import type { Target } from '../entities/target';
import { actionUrl, endingOf, pathOf } from '../entities/url';
import { type Fields, isObject, own } from '../paths/json';
import { readPage } from './pages';
import { type Answer, type RecordReply, contentOf, idOf, isReceipt, recordReply } from './records';
import { type EntityRequest, requestFor } from './request';
import type { Connection } from './retry';
import type { Known } from './writes';

/** How an action or an endpoint is asked. */
export type CallOptions = {
  method?: string;
  /** JSON. `FormData`, `URLSearchParams` and a `Blob` are sent as they are. */
  body?: unknown;
  /** A `Query`. */
  query?: object;
};

/** An action's name: one segment of the path, or several. */
export type ActionName = string | readonly Id[];

/** A custom action. */
export interface ActionRequest extends CallOptions {
  name: ActionName;
  method: string;
}

/** An action's content, which is also its `record` if it is the very one that was called. */
export interface ActionReply {
  content: unknown;
  record?: RecordReply;
}

const plain = (name: unknown): string => String(name).replace(/[_-]/g, '').toLowerCase();
const pathIn = (url: string): string => url.replace(/(\.json)?\/?([?#].*)?$/, '');

function hasOtherType({ reply, entity }: Answer, content: Fields, known: Fields): boolean {
  const names = [entity.name, entity.plural].map(plain);
  return ['type', 'object'].some((key) => {
    // JSON:API has it beside the attributes.
    const type = content[key] ?? own(own(reply.body, 'data'), key);
    return typeof type === 'string' && type !== known[key] && !names.includes(plain(type));
  });
}

/** Ids repeat among entities, so an action that answers with a comment may well give the board's own id. */
function isOther(answer: Answer, target: Target, content: Fields, known: Fields): boolean {
  const { status, headers } = answer.reply;
  const { name } = target.entity;
  const location = headers.get('location');
  const ownEnd = pathIn(pathOf(target)).split('/').slice(-2).join('/');
  if (location) return !`/${pathIn(location)}`.endsWith(`/${ownEnd}`);
  const pointsAtIt = [`${name}Id`, `${snake(name)}_id`].some((key) => key in content && !(key in known));
  const keys = Object.keys(known);
  const hasAllKeys = keys.length > 1 && keys.every((key) => key in content);
  // A 201 or a 202 tells of something new, though some servers answer every POST with 201.
  return (
    pointsAtIt || hasOtherType(answer, content, known) || ((status === 201 || status === 202) && !hasAllKeys)
  );
}

function requestOf(target: Target, { name, method, body, query: given }: ActionRequest): EntityRequest {
  const { kind, entity, address } = target;
  const scope = kind === 'list' ? parentFields(target) : entity.options.singleton && address.query;
  const query = queryToWire(entity, { ...scope, ...given });
  return { kind: 'call', method, body, query, url: actionUrl(target, [name].flat(), query) };
}

const textOrContent = (answer: Answer): unknown =>
  typeof answer.reply.body === 'string' ? answer.reply.body : contentOf(answer);

/** Calls a record's action. */
export function callAction(
  target: Target,
  action: ActionRequest,
  stored: Known,
  connection: Connection,
): Promise<ActionReply> {
  return requestFor(target, { ...requestOf(target, action), ...stored }, connection, (answer) => {
    const { entity, id } = target;
    const content = textOrContent(answer);
    const hasSameId = entity.options.singleton
      ? !isReceipt(content)
      : `${idOf(content, entity, answer.refuse)}` === `${id}`;
    const isSame = isObject(content) && hasSameId && !isOther(answer, target, content, stored.known ?? {});
    return isSame ? { content, record: recordReply(answer, content) } : { content };
  });
}

function rowsIn(answer: Answer): RecordReply[] | undefined {
  try {
    return answer.reply.status === 202 || !answer.reply.body ? undefined : readPage(answer, true).rows;
  } catch (error) {
    // An action may answer with anything, and a dialect's `readList` is not made for that.
    if (error instanceof ReflorpError || error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Calls a list's action. Gives the reply's content, and its `rows` if it is a list of records. */
export const callListAction = (
  target: Target,
  action: ActionRequest,
  connection: Connection,
): Promise<{ content: unknown; rows?: RecordReply[] }> =>
  requestFor(target, requestOf(target, action), connection, (answer) => ({
    content: fromWire(target.entity, answer.reply.body),
    rows: rowsIn(answer),
  }));

/** Asks an endpoint that is no entity. The target only has the shared options. */
export async function callEndpoint(
  target: Target,
  path: string,
  options: CallOptions,
  connection: Connection,
): Promise<unknown> {
  const { entity } = target;
  const { baseUrl = '', dialect } = entity.options;
  const { method = 'GET', body } = options;
  if (/^(\w+:|[/\\]{2})/.test(path.replace(/\s/g, '')))
    throw fail(
      'invalid',
      `"${path}" is no path under baseUrl. The login goes to no other server, so use fetch for that.`,
    );
  const [, start = '', search = ''] = /^\/?(.*?)(\?.*)?$/s.exec(path) ?? [];
  const ending = /(\/|\.[a-z]+)$/.test(start) ? '' : endingOf(dialect);
  const query = queryToWire(entity, options.query);
  const url = withBase(baseUrl, withQuery(`/${start}${ending}${search}`, query, dialect?.arrays));
  const request: EntityRequest = { kind: 'call', method: method.toUpperCase(), url, query, body };
  return requestFor(target, request, connection, ({ reply }) => fromWire(entity, reply.body) ?? null);
}
