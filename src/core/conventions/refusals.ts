// Guesses whether a 2xx is a refusal. Many backends refuse in the body, and many records have a field named `status`.
import { hasKeys } from '../helpers/objects';
import { camel } from '../json/casing';
import { type Fields, equal, isObject, own } from '../json/json';
import { hasId, hasRecordFields, isRecordKey } from './envelopes';
import { type EntityNames, type Guessed, firstGuess } from './guess';
import { echoes } from './save-replies';

/** A request, and the body of its 2xx reply. */
export interface Exchange {
  kind: 'single' | 'list' | 'create' | 'update' | 'del' | 'call';
  entity: EntityNames & { options: { singleton?: boolean } };
  id: string | number | undefined;
  sent: Fields;
  /** The stored record. */
  known: Fields;
  body: unknown;
  /** Returns the part of the body where a record is expected, without its envelope. */
  content: () => unknown;
}

const isErrorCode = (value: unknown): boolean =>
  /^[45]\d\d$/.test(JSON.stringify(value ?? '').replaceAll('"', ''));

const hasKey = (fields: unknown, key: string): boolean =>
  own(fields, key) !== undefined || own(fields, camel(key)) !== undefined;

/** Whether a key of a body signals failure, as `success: false` does. */
function saysNo(body: Fields, key: string): boolean {
  const value = body[key];
  if (/^(ok|success|isSuccess|is_success|status)$/.test(key) && value === false) return true;
  if (key === 'status' && typeof value === 'string' && /^(error|fail)/.test(value)) return true;
  if (key === 'status' || key === 'code') return isErrorCode(value);
  return (key === 'error' || key === 'errors') && !body.data && (value === true || hasKeys(value ?? {}));
}

/** Whether the keys that signal failure are fields of the record, and not part of an envelope. */
function areRecordFields(keys: string[], body: Fields, { kind, entity, content }: Exchange): boolean {
  if (kind === 'list') return false;
  if (hasId(body, entity)) return true;
  const record = content();
  if (!keys.every((key) => hasKey(record, key))) return false;
  return entity.options.singleton
    ? kind === 'single' || hasRecordFields(body, entity)
    : hasId(record, entity);
}

/** Whether the reply has the record that a successful write would return. */
function looksSaved(body: Fields, { entity, id, sent, known, content }: Exchange): boolean {
  const record = content();
  if (String(own(record, entity.idField)) !== String(id)) return true;
  if (hasKeys(sent)) return echoes(record, sent);
  const fields = Object.keys(known).filter((key) => isRecordKey(key, entity));
  return fields.length ? fields.some((key) => own(record, key) !== undefined) : hasRecordFields(body, entity);
}

/** Whether a returned record signals a refusal, through failure keys that were neither sent nor stored before. */
function isRefusedByRecord(keys: string[], body: Fields, exchange: Exchange): boolean {
  const { kind, sent, known, content } = exchange;
  const gained = keys.filter((key) => !hasKey(sent, key) && !hasKey(known, key));
  if (kind === 'single' || !gained.length) return false;
  if (kind === 'create' && echoes(content(), sent)) return false;
  // These names are common for real fields, which a list's row or a server that omits nulls may have left out so far.
  const mayBeFields = gained.every((key) => /^(status|code|error)$/.test(key));
  return !mayBeFields || !looksSaved(body, exchange);
}

/** `false`, or a text such as `Error: locked`, in answer to an update or a delete. */
function bareAnswer({ kind, body }: Exchange): boolean | undefined {
  if (kind !== 'update' && kind !== 'del') return undefined;
  return body === false || (typeof body === 'string' && /^(error|fail)/i.test(body)) ? true : undefined;
}

/** `{ success: false }`, `{ status: 'error' }`, `{ errors: […] }` and the like. */
function errorKeys(exchange: Exchange): boolean | undefined {
  const { body, sent } = exchange;
  if (!isObject(body)) return undefined;
  const keys = Object.keys(body).filter((key) => saysNo(body, key));
  if (!keys.length) return undefined;
  if (areRecordFields(keys, body, exchange)) return isRefusedByRecord(keys, body, exchange);
  return keys.some((key) => !equal(own(sent, key), body[key]));
}

/** Whether a 2xx reply is a refusal. Returns `undefined` if the body has no sign of failure. */
export const findRefusal = (exchange: Exchange): Guessed<boolean> | undefined =>
  firstGuess([bareAnswer, errorKeys], exchange);
