// Reads a refusal's message and field errors, in the shapes that common backends use.
import type { Reply } from '../entities/dialect';
import { type ReflorpError, fail } from '../entities/failure';
import type { FieldError } from '../paths/errors';
import { isArray, isObject, own } from '../paths/json';
import { type Path, parsePath, valuesAt } from '../paths/path';

/** What a refusal says: a message, and the fields' messages by path. */
export interface ErrorDetails {
  message?: string;
  fieldErrors?: Record<string, string>;
}

const firstText = (source: unknown, keys: string): string | undefined =>
  valuesAt(source, keys).find((value): value is string => typeof value === 'string' && value !== '');

const FIELD_KEYS = 'field property propertyPath param path attr';
const TEXT_KEYS = 'detail message msg defaultMessage title reason error code';

/** The field that an item of a list of errors names. */
function fieldOf(item: unknown): string {
  const location = own(item, 'loc') ?? own(item, 'path');
  if (isArray(location)) return location.join('.').replace(/^body(\.|$)/, '');
  const pointer = firstText(item, 'source.pointer pointer');
  if (!pointer) return firstText(item, FIELD_KEYS) ?? '';
  return pointer
    .replace(/^#?(\/data(\/attributes|\/relationships|$))?/, '')
    .replace(/\/|~[01]/g, (mark) => (mark === '/' ? '.' : mark === '~0' ? '~' : '/'));
}

const textOf = (item: unknown): string | undefined =>
  firstText(item, TEXT_KEYS) ?? firstText(Object.values(own(item, 'constraints') ?? {}), '0');

/** The nearest list, under whatever name, of errors that name their fields. */
function findErrorList(body: unknown): unknown[] | undefined {
  for (let level = [body]; level.length;) {
    const list = level.filter(isArray).find((items) => items.some((item) => fieldOf(item) && textOf(item)));
    if (list) return list;
    level = level.filter(isObject).flatMap((each) => Object.values(each));
  }
  return undefined;
}

/** Several messages as one text. */
const asSentences = (texts: string[]): string =>
  texts
    .map((text, index) =>
      index < texts.length - 1 && !/[\p{Sentence_Terminal}:]["')]?\s*$/u.test(text) ? `${text}.` : text,
    )
    .join(' ');

/** Whether a body's `title` is that of a problem document (RFC 9457), and not the error of a field of that name. */
function hasOwnTitle(body: unknown, fields: readonly string[]): boolean {
  const keys = Object.keys(body ?? {});
  const isProblem =
    typeof own(body, 'status') === 'number' ||
    /[:/]/.test(firstText(body, 'type') ?? '') ||
    keys.some((key) => /^(detail|errors|violations|instance|traceId)$/.test(key));
  return (
    isProblem || !(fields.includes('title') || keys.some((key) => !/^(title|type|code|status)$/.test(key)))
  );
}

/** Reads a refusal the built-in way. `fields` are the names that the record is known to have. */
export function readError({ body, status }: Reply, fields: readonly string[] = []): ErrorDetails {
  // A page of HTML is nothing to show to a user.
  if (typeof body === 'string') return { message: /[<{\n]/.test(body) ? undefined : body };
  const general: string[] = [];
  const found = new Map<string, string>();
  const add = (path: string, text: string): void => {
    if (!path) general.push(text);
    else if (!found.has(path)) found.set(path, text);
  };
  const walk = (node: unknown, path: string): void => {
    if (typeof node === 'string') add(path, node);
    else if (isArray(node)) {
      node.forEach((item, index) => {
        const text = textOf(item);
        if (text) add(path || fieldOf(item), text);
        else walk(item, typeof item === 'string' ? path : `${path}.${index}`);
      });
    } else if (isObject(node)) {
      const text = path && firstText(node, 'message msg');
      if (text) add(path, text);
      else for (const [key, child] of Object.entries(node)) walk(child, path ? `${path}.${key}` : key);
    }
  };

  const isInvalid = [400, 409, 422].includes(status);
  const title = !isInvalid || hasOwnTitle(body, fields) ? firstText(body, 'title') : undefined;
  // Only a string is a message: in Rails and Django, `message: [...]` is a field of that name.
  let message = firstText(body, 'detail message msg error.message error') ?? title;
  const list = findErrorList(body);
  const [errors, detail, sentences] = ['errors', 'detail', 'message'].map((key) => own(body, key));
  const param = firstText(body, 'error.param');
  if (list && !errors) walk(list, '');
  else if (isArray(sentences) && own(body, 'statusCode')) {
    // NestJS names the field only as a sentence's first word.
    for (const text of sentences.map(String))
      add(/^([a-z_][\w.]*) (must|should|has to) /.exec(text)?.[1] ?? '', text);
    message = undefined;
  } else if (errors) walk(errors, '');
  else if (param && message) add(param, message);
  else if (isArray(detail) && isObject(detail[0])) walk(detail, '');
  else if (!message && isInvalid) walk(body, '');
  if (general.length) found.set('', asSentences(general));

  // ASP.NET, known by a `title` beside the errors, names a field as C# does.
  const respell = (path: string): string =>
    isObject(errors) && title
      ? path.replace(/^\$|(^|\.)[A-Z]/g, (start) => start.replace('$', '').toLowerCase())
      : path;
  return {
    message,
    fieldErrors: Object.fromEntries([...found].map(([path, text]) => [respell(path), text])),
  };
}

/** The error for a refusal. Its paths are dotted, and what is said of the whole record joins the message. */
export function refused(
  { status, body }: Reply,
  { method, url }: { method: string; url: string },
  { message, fieldErrors = {} }: ErrorDetails,
  toName = (path: Path): string => path.join('.'),
): ReflorpError {
  const fields = new Map<string, FieldError>();
  const general: string[] = [];
  for (const [name, text] of Object.entries(fieldErrors)) {
    const path = parsePath(name.replace(/(^|\.)(base|non_field_errors|__root__|__all__)$/, ''));
    if (path.length) fields.set(toName(path), { message: text });
    else general.push(text);
  }
  // Laravel, Stripe and Symfony repeat a field's error as the message.
  const isRepeated = ([name, text]: [string, string]): boolean | undefined =>
    message?.startsWith(text) || message?.startsWith(`${name}: ${text}`);
  if (message && !Object.entries(fieldErrors).some(isRepeated)) general.unshift(message);
  const summary = asSentences(general) || (fields.size ? '' : `${method} ${url} failed with ${status}.`);
  return fail('http', summary, { status, method, url, body }, Object.fromEntries(fields));
}
