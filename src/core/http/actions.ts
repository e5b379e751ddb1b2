// Calls custom actions and other endpoints, and tells whether a reply has records.
import { findOtherRecord } from '../conventions/action-replies';
import { isReceipt } from '../conventions/envelopes';
import { ReflorpError } from '../entities/failure';
import type { Id } from '../entities/keys';
import { fromWire } from '../entities/spelling';
import type { Target } from '../entities/target';
import { parentFilterOf, queryToWire } from '../entities/urls/queries';
import { withBase } from '../entities/urls/query';
import { actionUrl, endpointPath, pathOf } from '../entities/urls/url';
import { isObject } from '../json/json';
import type { Connection } from './connection';
import type { EntityRequest } from './context';
import { readPage } from './pages';
import { type Answer, type RecordReply, contentOf, idOf, recordReply } from './records';
import { requestFor } from './request';
import type { Known } from './writes';

/** The method, body and query of a call to an action or an endpoint. */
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

/** An action's reply. `record` is set if the content is the record that the action was called on. */
export interface ActionReply {
  content: unknown;
  record?: RecordReply;
}

function requestOf(target: Target, { name, method, body, query: given }: ActionRequest): EntityRequest {
  const { kind, entity, address } = target;
  const own = queryToWire(entity, {
    ...target.scope,
    ...(entity.options.singleton && address.query),
    ...given,
  });
  const query = { ...(kind === 'list' && parentFilterOf(target)), ...own };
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
    if (!isObject(content) || !hasSameId) return { content };
    const { known = {} } = stored;
    const isOther = findOtherRecord({
      reply: answer.reply,
      entity,
      path: pathOf(target),
      content,
      known,
    })?.value;
    return isOther ? { content } : { content, record: recordReply(answer, content) };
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

/** Calls an endpoint that belongs to no entity. `target` only supplies the shared options. */
export async function callEndpoint(
  target: Target,
  path: string,
  options: CallOptions,
  connection: Connection,
): Promise<unknown> {
  const { entity } = target;
  const { method = 'GET', body } = options;
  const query = queryToWire(entity, options.query);
  const url = withBase(entity.options.baseUrl ?? '', endpointPath(entity, path, query));
  const request: EntityRequest = { kind: 'call', method: method.toUpperCase(), url, query, body };
  return requestFor(target, request, connection, ({ reply }) => fromWire(entity, reply.body) ?? null);
}
