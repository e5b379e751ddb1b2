// Guesses the message and the field errors in a refusal's body.
// To support another backend, write a function for its shape and add it to `SHAPES`.
import { asSentences } from '../json/errors';
import { isArray, isObject, own } from '../json/json';
import { type FieldMessage, findErrorList, firstText, messagesIn } from './error-fields';
import { type Guessed, type Guesses, type ReplyParts, firstGuess } from './guess';

/** What a refusal says: a message, and the fields' messages by path. */
export interface ErrorDetails {
  message?: string;
  fieldErrors?: Record<string, string>;
}

/** The input of each function in `SHAPES`. */
interface Refused {
  body: unknown;
  /** Whether the status says that the input was wrong. */
  isInvalid: boolean;
  /** The title, if the body is a problem document (RFC 9457). */
  title: string | undefined;
  /** The text under one of the usual keys, such as `message`. */
  message: string | undefined;
}

/** What a function in `SHAPES` returns. It is `undefined` if the body has another shape. */
type Read = { message?: string; fields: FieldMessage[] } | undefined;

/** Plain text, such as `Not allowed`. An HTML page gives no message, since it cannot be shown to a user. */
function plainText({ body }: Refused): Read {
  if (typeof body !== 'string') return undefined;
  return { message: /[<{\n]/.test(body) ? undefined : body, fields: [] };
}

/** `{ violations: [{ field, message }] }`, under any key but `errors`. */
function errorList({ body, message }: Refused): Read {
  const list = own(body, 'errors') ? undefined : findErrorList(body);
  return list && { message, fields: messagesIn(list) };
}

/** `{ statusCode, message: ['title must be a string'] }`. Only the first word names the field. */
function nestJs({ body }: Refused): Read {
  const sentences = own(body, 'message');
  if (!isArray(sentences) || !own(body, 'statusCode')) return undefined;
  const fieldIn = (text: string): string => /^([a-z_][\w.]*) (must|should|has to) /.exec(text)?.[1] ?? '';
  return { fields: sentences.map(String).map((text) => [fieldIn(text), text]) };
}

/** `{ title, errors: { DueOn: ['…'] } }`. The fields are spelt as in C#. */
function aspNet({ body, title, message }: Refused): Read {
  const errors = own(body, 'errors');
  if (!isObject(errors) || !title) return undefined;
  const respell = (path: string): string =>
    path.replace(/^\$|(^|\.)[A-Z]/g, (start) => start.replace('$', '').toLowerCase());
  return { message, fields: messagesIn(errors).map(([path, text]) => [respell(path), text]) };
}

/** `{ errors: … }`, as in Laravel and JSON:API. */
function errorsKey({ body, message }: Refused): Read {
  const errors = own(body, 'errors');
  return errors ? { message, fields: messagesIn(errors) } : undefined;
}

/** `{ error: { param, message } }`. */
function stripe({ body, message }: Refused): Read {
  const param = firstText(body, ['error.param']);
  return param && message ? { message, fields: [[param, message]] } : undefined;
}

/** `{ detail: [{ msg }] }`, as in FastAPI, where no item names a field. */
function detailList({ body, message }: Refused): Read {
  const detail = own(body, 'detail');
  return isArray(detail) && isObject(detail[0]) ? { message, fields: messagesIn(detail) } : undefined;
}

/** `{ message: 'Not allowed' }`. */
const messageOnly = ({ message }: Refused): Read => (message ? { message, fields: [] } : undefined);

/** `{ title: ['is required'] }`, as in Rails and Django. */
const fieldMap = ({ body, isInvalid }: Refused): Read =>
  isInvalid ? { fields: messagesIn(body) } : undefined;

/** The first shape that matches reads the refusal, so a specific shape goes before a general one. */
const SHAPES: Guesses<Refused, NonNullable<Read>> = [
  plainText,
  errorList,
  nestJs,
  aspNet,
  errorsKey,
  stripe,
  detailList,
  messageOnly,
  fieldMap,
];

/** Whether a body's `title` is the title of a problem document, and not the error of a field named `title`. */
function hasOwnTitle(body: unknown, knownFields: readonly string[]): boolean {
  const keys = Object.keys(body ?? {});
  const isProblem =
    typeof own(body, 'status') === 'number' ||
    /[:/]/.test(firstText(body, ['type']) ?? '') ||
    keys.some((key) => /^(detail|errors|violations|instance|traceId)$/.test(key));
  if (isProblem) return true;
  return !knownFields.includes('title') && keys.every((key) => /^(title|type|code|status)$/.test(key));
}

/** Keeps the first message of each field, and all messages about the whole record. */
export function byField(messages: FieldMessage[]): Record<string, string> {
  const found = new Map<string, string>();
  for (const [path, text] of messages) if (path && !found.has(path)) found.set(path, text);
  const general = messages.filter(([path]) => !path).map(([, text]) => text);
  if (general.length) found.set('', asSentences(general));
  return Object.fromEntries(found);
}

/** The message and field errors in a refusal. `knownFields` are the fields that the record is known to have. */
export function findErrors(
  { body, status }: ReplyParts,
  knownFields: readonly string[] = [],
): Guessed<ErrorDetails> | undefined {
  const isInvalid = [400, 409, 422].includes(status);
  const title = !isInvalid || hasOwnTitle(body, knownFields) ? firstText(body, ['title']) : undefined;
  // Only a string is a message: in Rails and Django, `message: [...]` is a field of that name.
  const message = firstText(body, ['detail', 'message', 'msg', 'error.message', 'error']) ?? title;
  const read = firstGuess(SHAPES, { body, isInvalid, title, message });
  return (
    read && { by: read.by, value: { message: read.value.message, fieldErrors: byField(read.value.fields) } }
  );
}
