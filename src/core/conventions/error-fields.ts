// Guesses which field each message in a refusal is about.
import { isArray, isObject, own } from '../json/json';
import { lookUpPaths } from './guess';

/** A message, with the dotted path of its field. The path is empty for the whole record. */
export type FieldMessage = [path: string, text: string];

const FIELD_KEYS = ['field', 'property', 'propertyPath', 'param', 'path', 'attr'];
const TEXT_KEYS = ['detail', 'message', 'msg', 'defaultMessage', 'title', 'reason', 'error', 'code'];

/** The first text at any of some dotted paths. */
export const firstText = (source: unknown, paths: readonly string[]): string | undefined =>
  lookUpPaths(source, paths).find(({ value }) => typeof value === 'string' && value !== '')?.value as
    string | undefined;

/** The field that one item of a list of errors names. */
function fieldOf(item: unknown): string {
  const location = own(item, 'loc') ?? own(item, 'path');
  if (isArray(location)) return location.join('.').replace(/^body(\.|$)/, '');
  const pointer = firstText(item, ['source.pointer', 'pointer']);
  if (!pointer) return firstText(item, FIELD_KEYS) ?? '';
  return pointer
    .replace(/^#?(\/data(\/attributes|\/relationships|$))?/, '')
    .replaceAll('/', '.')
    .replaceAll('~1', '/')
    .replaceAll('~0', '~');
}

/** The message of one item of a list of errors. */
const textOf = (item: unknown): string | undefined =>
  firstText(item, TEXT_KEYS) ?? firstText(Object.values(own(item, 'constraints') ?? {}), ['0']);

/** The least deeply nested list, under any name, whose errors name their fields. */
export function findErrorList(body: unknown): unknown[] | undefined {
  let level = [body];
  while (level.length) {
    const list = level.filter(isArray).find((items) => items.some((item) => fieldOf(item) && textOf(item)));
    if (list) return list;
    level = level.filter(isObject).flatMap((each) => Object.values(each));
  }
  return undefined;
}

/** All messages in a list of errors, or in an object whose keys are fields. */
export function messagesIn(node: unknown, path = ''): FieldMessage[] {
  if (typeof node === 'string') return [[path, node]];
  if (isArray(node)) {
    return node.flatMap((item, index): FieldMessage[] => {
      const text = textOf(item);
      if (text) return [[path || fieldOf(item), text]];
      return messagesIn(item, typeof item === 'string' ? path : `${path}.${index}`);
    });
  }
  if (!isObject(node)) return [];
  const text = path && firstText(node, ['message', 'msg']);
  if (text) return [[path, text]];
  return Object.entries(node).flatMap(([key, child]) => messagesIn(child, path ? `${path}.${key}` : key));
}

/** Strips from a path the key that Rails, Django or Pydantic uses for "the whole object", such as `base`. */
export const withoutWholeKey = (path: string): string =>
  path.replace(/(^|\.)(base|non_field_errors|__root__|__all__)$/, '');

/** Whether a refusal's message only repeats a field's error, as in Laravel, Stripe and Symfony. */
export const repeatsField = (message: string, [path, text]: FieldMessage): boolean =>
  message.startsWith(text) || message.startsWith(`${path}: ${text}`);

/** Whether a key of an item in a list of errors is a usual one for the name of the field. */
export const looksLikeFieldKey = (key: string): boolean => FIELD_KEYS.includes(key);
