// Reads a refusal's message and field errors, in the shapes that common backends use.
import type { Reply } from '../entities/dialect';
import { type ReflorpError, fail } from '../entities/failure';
import type { FieldError } from '../paths/errors';
import { isArray, isObject, own } from '../paths/json';
import { parsePath, valuesAt } from '../paths/path';

/** What a refusal says: a message, and the fields' messages by path. */
export interface ErrorDetails {
  message?: string;
  fieldErrors?: Record<string, string>;
}

const firstText = (source: unknown, keys: string): string | undefined =>
  valuesAt(source, keys).find((value): value is string => typeof value === 'string' && value !== '');

/** The field that an item of a list of errors names. */
function fieldOf(item: unknown): string {
  const location = own(item, 'loc') ?? own(item, 'path');
  if (isArray(location)) return location.join('.').replace(/^body(\.|$)/, '');
  const pointer = firstText(item, 'source.pointer pointer');
  if (!pointer) return firstText(item, 'field param path') ?? '';
  return pointer
    .replace(/^#?(\/data(\/attributes|\/relationships|$))?/, '')
    .replace(/\/|~[01]/g, (mark) => (mark === '/' ? '.' : mark === '~0' ? '~' : '/'));
}

/** Reads a refusal the built-in way. */
export function readError({ body, status }: Reply): ErrorDetails {
  // A page of HTML is nothing to show to a user.
  if (typeof body === 'string') return { message: /[<{\n]/.test(body) ? undefined : body };
  const found = new Map<string, string>();
  const add = (path: string, text: string): void => {
    if (!found.has(path)) found.set(path, text);
    else if (!path) found.set(path, `${found.get(path)} ${text}`);
  };
  const walk = (node: unknown, path: string): void => {
    if (typeof node === 'string') add(path, node);
    else if (isArray(node)) {
      node.forEach((item, index) => {
        const text = firstText(item, 'detail message msg defaultMessage title error code');
        if (text) add(path || fieldOf(item), text);
        else walk(item, typeof item === 'string' ? path : `${path}.${index}`);
      });
    } else if (isObject(node)) {
      const text = path && firstText(node, 'message msg');
      if (text) add(path, text);
      else for (const [key, child] of Object.entries(node)) walk(child, path ? `${path}.${key}` : key);
    }
  };

  // Only a string is a message: in Rails and Django, `title: [...]` is a field of that name.
  let message = firstText(body, 'detail message error.message error title');
  const [errors, detail, sentences] = ['errors', 'detail', 'message'].map((key) => own(body, key));
  const param = firstText(body, 'error.param');
  if (isArray(sentences) && own(body, 'statusCode')) {
    // NestJS names the field only as a sentence's first word.
    for (const text of sentences.map(String))
      add(/^([a-z_][\w.]*) (must|should|has to) /.exec(text)?.[1] ?? '', text);
    message = undefined;
  } else if (errors) walk(errors, '');
  else if (param && message) add(param, message);
  else if (isArray(detail) && isObject(detail[0])) walk(detail, '');
  else if (!message && [400, 409, 422].includes(status)) walk(body, '');

  // ASP.NET, known by a `title` beside the errors, names a field as C# does.
  const respell = (path: string): string =>
    isObject(errors) && firstText(body, 'title')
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
  rename: (key: string) => string = String,
): ReflorpError {
  const fields = new Map<string, FieldError>();
  const general: string[] = [];
  for (const [name, text] of Object.entries(fieldErrors)) {
    const path = parsePath(name.replace(/(^|\.)(base|non_field_errors|__root__|__all__)$/, ''));
    if (path.length) fields.set(path.map((key) => rename(key)).join('.'), { message: text });
    else general.push(text);
  }
  // Laravel and Stripe repeat a field's error as the message.
  if (message && !Object.values(fieldErrors).some((text) => message.startsWith(text)))
    general.unshift(message);
  const summary = general.join(' ') || (fields.size ? '' : `${method} ${url} failed with ${status}.`);
  return fail('http', summary, { status, method, url, body }, Object.fromEntries(fields));
}
