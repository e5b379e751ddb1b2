// Calls a record's custom action, and tells whether its reply is that record.
import { snake } from '../entities/casing';
import type { Target } from '../entities/target';
import { buildUrl, segment } from '../entities/url';
import { type Fields, isObject, own } from '../paths/json';
import { type Answer, type RecordReply, contentOf, idOf, isReceipt, recordReply } from './records';
import { requestFor } from './request';
import type { Connection } from './retry';

/** A custom action. */
export interface ActionRequest {
  name: string;
  method: string;
  body: unknown;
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
  const ownEnd = pathIn(buildUrl(target, 'single')).split('/').slice(-2).join('/');
  if (location) return !`/${pathIn(location)}`.endsWith(`/${ownEnd}`);
  const pointsAtIt = [`${name}Id`, `${snake(name)}_id`].some((key) => key in content && !(key in known));
  const keys = Object.keys(known);
  const hasAllKeys = keys.length > 1 && keys.every((key) => key in content);
  // A 201 or a 202 tells of something new, though some servers answer every POST with 201.
  return (
    pointsAtIt || hasOtherType(answer, content, known) || ((status === 201 || status === 202) && !hasAllKeys)
  );
}

/** Calls a custom action. `known` is the stored record. */
export function callAction(
  target: Target,
  { name, method, body }: ActionRequest,
  known: Fields | undefined,
  connection: Connection,
): Promise<ActionReply> {
  const url = buildUrl(target, 'single').replace(/\/?(\?|$)/, (end) => segment(name) + end);
  return requestFor(target, { kind: 'call', method, url, body, known }, connection, (answer) => {
    const { entity, id } = target;
    const content = typeof answer.reply.body === 'string' ? answer.reply.body : contentOf(answer);
    const hasSameId = entity.options.singleton
      ? !isReceipt(content)
      : `${idOf(content, entity, answer.refuse)}` === `${id}`;
    const isSame = isObject(content) && hasSameId && !isOther(answer, target, content, known ?? {});
    return isSame ? { content, record: recordReply(answer, content) } : { content };
  });
}
