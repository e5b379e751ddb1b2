// Finds where a refusal's body has the texts that were guessed from it, so that a dialect can name those places.
import { looksLikeFieldKey } from '../../core/conventions/error-fields';
import type { Refusal } from '../../core/entities/failure';
import { snake } from '../../core/json/casing';
import { isArray, isObject } from '../../core/json/json';
import { type Path, getIn, isIndex, mapLeaves } from '../../core/json/path';

/** Dotted paths in a refusal. A refusal has either a `list` of errors, or an object of `fields`, or only a message. */
export interface ErrorPaths {
  list?: string;
  /** In a list: from an item to the name of its field. */
  field?: string;
  /** Set if the field is given as a longer path, such as `['body', 'title']`: how many of its keys to leave out. */
  skip?: number;
  /** The object that has a message, or an array of messages, under each field's name. */
  fields?: string;
  /** In a list: from an item to its text. Otherwise: from the body to the general message. */
  message?: string;
}

/** The paths of a value's texts. */
function textsIn(value: unknown): [Path, string][] {
  const texts: [Path, string][] = [];
  mapLeaves(value, (leaf, path) => {
    if (typeof leaf === 'string' && leaf) texts.push([path, leaf]);
    return leaf;
  });
  return texts;
}

/** Where an item of a list names its field: as a text, as an array of keys, or as a pointer with slashes. */
function fieldIn(item: unknown, name = ''): Pick<ErrorPaths, 'field' | 'skip'> {
  const places = textsIn(item).map(([path]) => path.filter((key) => !isIndex(key)));
  for (const path of name ? places : []) {
    const keys = [getIn(item, path)].flat().join('/').split('/');
    const skip = keys.findIndex((_, from) => snake(keys.slice(from).join('.')) === snake(name));
    if (skip >= 0) return { field: path.join('.'), ...(skip > 0 && { skip }) };
  }
  // The guess may have missed a field that lies deeper in the item.
  const field = places.find((path) => looksLikeFieldKey(path.at(-1) ?? ''));
  return field ? { field: field.join('.') } : {};
}

/** The paths in `body` that have the refusal's texts. */
export function errorPathsIn(body: unknown, { summary, fieldErrors }: Refusal): ErrorPaths | undefined {
  const texts = textsIn(body);
  const pathOf = (said: string): Path | undefined =>
    (texts.find(([, text]) => text === said) ?? texts.find(([, text]) => said.startsWith(text)))?.[0];
  const [name, error] = Object.entries(fieldErrors)[0] ?? [];
  const general = summary ? pathOf(summary) : undefined;
  const path = error ? (texts.findLast(([, text]) => text === error.message)?.[0] ?? general) : general;
  if (!path) return undefined;
  const fieldAt =
    name === undefined
      ? -1
      : path.findIndex((key) => snake(key) === snake(name.split('.')[0] ?? '') || key === name);
  const itemAt = path.findIndex((_, depth) => isArray(getIn(body, path.slice(0, depth))));
  const item = getIn(body, path.slice(0, itemAt + 1));
  if (itemAt >= 0 && isObject(item) && (fieldAt < 0 || fieldAt > itemAt))
    return {
      list: path.slice(0, itemAt).join('.'),
      ...fieldIn(item, name),
      message: path.slice(itemAt + 1).join('.'),
    };
  return { ...(fieldAt >= 0 && { fields: path.slice(0, fieldAt).join('.') }), message: general?.join('.') };
}
