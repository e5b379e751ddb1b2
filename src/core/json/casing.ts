// Converts keys between camelCase, snake_case and dashes. Only an underscore between a word and a letter is converted,
// so `_links`, `line_1` and Django's `due_on__gte` survive a round trip.
import { isArray, isObject } from './json';

/** `due_on` as `dueOn`. */
export const camel = (key: string): string =>
  key.replace(/[a-z\d](_[a-z])+/g, (run) => run.replace(/_./g, (pair) => pair.slice(1).toUpperCase()));

/** `dueOn` as `due_on`. */
export const snake = (key: string): string =>
  key.replace(/[a-z\d][A-Z]+/g, (run) => run.replace(/[A-Z]/g, '_$&').toLowerCase());

/** `dueOn` as `due-on`. */
export const dashed = (key: string): string =>
  key.replace(/[a-z\d][A-Z]+/g, (run) => run.replace(/[A-Z]/g, '-$&').toLowerCase());

/** `due-on` as `dueOn`. */
export const undashed = (key: string): string =>
  key.replace(/[a-z\d](-[a-z])+/g, (run) => run.replace(/-./g, (pair) => pair.slice(1).toUpperCase()));

/** A copy of a value with every key renamed. */
export function renameKeys<T>(value: T, rename: (key: string) => string): T {
  if (isArray(value)) return value.map((item) => renameKeys(item, rename)) as T;
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [rename(key), renameKeys(item, rename)]),
  ) as T;
}
