// camelCase and snake_case. Only an underscore between a word and a letter counts, so `_links`, `line_1` and
// Django's `due_on__gte` come back from a round trip as they were.
import { isArray, isObject } from '../paths/json';

/** `due_on` as `dueOn`. */
export const camel = (key: string): string =>
  key.replace(/[a-z\d](_[a-z])+/g, (run) => run.replace(/_./g, (pair) => pair.slice(1).toUpperCase()));

/** `dueOn` as `due_on`. */
export const snake = (key: string): string =>
  key.replace(/[a-z\d][A-Z]+/g, (run) => run.replace(/[A-Z]/g, '_$&').toLowerCase());

/** A copy of a value with every key renamed. */
export function renameKeys<T>(value: T, rename: (key: string) => string): T {
  if (isArray(value)) return value.map((item) => renameKeys(item, rename)) as T;
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [rename(key), renameKeys(item, rename)]),
  ) as T;
}
