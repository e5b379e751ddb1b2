// Decides whether a 2xx is a refusal. Many backends refuse in the body, and many records have a field named `status`.
import { camel } from '../entities/casing';
import { type Fields, equal, isObject, own } from '../paths/json';
import { type Answer, contentOf, echoes, hasId, isBare } from './records';

/** What the verdict depends on, besides the reply. */
export interface Asked {
  kind: 'single' | 'list' | 'create' | 'update' | 'del' | 'call';
  /** A record's fields, which the dialect may wrap. */
  fields?: Fields;
  body?: unknown;
  /** The stored record. */
  known?: Fields;
}

const isErrorCode = (value: unknown): boolean =>
  /^[45]\d\d$/.test(JSON.stringify(value ?? '').replaceAll('"', ''));
const hasAny = (errors: unknown): boolean => errors === true || Object.keys(errors ?? {}).length > 0;

const isCommonField = (key: string): boolean => /^(status|code|error)$/.test(key);

/** The keys of a body that say no. */
function signsIn(body: Fields): string[] {
  return Object.keys(body).filter((key) => {
    const value = body[key];
    if (/^(ok|success|isSuccess|is_success|status)$/.test(key) && value === false) return true;
    if (key === 'status' && typeof value === 'string' && /^(error|fail)/.test(value)) return true;
    if (key === 'status' || key === 'code') return isErrorCode(value);
    return (key === 'error' || key === 'errors') && !body.data && hasAny(value);
  });
}

/** Whether the body itself is a record, as opposed to an envelope that may have one. */
function isRecord(answer: Answer, body: Fields, signs: string[], { kind }: Asked): boolean {
  const { entity } = answer;
  if (kind === 'list') return false;
  if (hasId(body, entity)) return true;
  const content = contentOf(answer);
  const hasSigns = signs.every(
    (key) => own(content, key) !== undefined || own(content, camel(key)) !== undefined,
  );
  if (!entity.options.singleton) return hasSigns && hasId(content, entity);
  return hasSigns && (kind === 'single' || !isBare(body, entity));
}

/** Whether a record that is new to us, or that has gained a key, is what the write should bring. */
function isExpected(answer: Answer, body: Fields, sent: Fields, { known }: Asked): boolean {
  const { entity, context } = answer;
  const content = contentOf(answer);
  if (String(own(content, entity.idField)) !== String(context.id)) return true;
  if (Object.keys(sent).length) return echoes(content, sent);
  const others = Object.keys(known ?? {}).filter((key) => !isBare({ [key]: null }, entity));
  return others.length ? others.some((key) => own(content, key) !== undefined) : !isBare(body, entity);
}

/** Whether a reply with a 2xx status says no. */
export function isRefusal(answer: Answer, asked: Asked): boolean {
  const { reply, entity, context } = answer;
  const { body } = reply;
  const verdict = entity.options.dialect?.isError?.(reply, context);
  if (verdict !== undefined) return verdict;
  const isChange = asked.kind === 'update' || asked.kind === 'del';
  if (typeof body === 'string') return isChange && /^(error|fail)/i.test(body);
  if (!isObject(body)) return isChange && body === false;
  const signs = signsIn(body);
  if (!signs.length) return false;

  const sent = asked.fields ?? (isObject(asked.body) ? asked.body : {});
  const isIn = (fields: Fields | undefined, key: string): boolean =>
    own(fields, key) !== undefined || own(fields, camel(key)) !== undefined;
  if (!isRecord(answer, body, signs, asked)) return signs.some((key) => !equal(own(sent, key), body[key]));
  if (asked.kind === 'single') return false;
  const unknown = signs.filter((key) => !isIn(sent, key) && !isIn(asked.known, key));
  if (!unknown.length || (asked.kind === 'create' && echoes(contentOf(answer), sent))) return false;
  // A list's row, or a server that omits nulls, may just not have shown us the field.
  return !unknown.every(isCommonField) || !isExpected(answer, body, sent, asked);
}
