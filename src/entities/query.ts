// Query strings, and the parts of a URL around a path.
import { isArray, isObject, toJson } from '../paths/json';

type QueryValue = string | number | boolean | Date | null | undefined | readonly QueryValue[] | Query;

/** A list's filters. Arrays repeat the key, objects give `filter[done]`, and `undefined` is left out. */
export interface Query {
  readonly [key: string]: QueryValue;
}

/** A query string. With `sorted`, equal queries give equal strings whatever the order of their keys. */
export function queryString(query: object, sorted?: boolean): string {
  const pairs = (name: string, value: unknown): string[] => {
    if (isArray(value)) return value.flatMap((item) => pairs(name, item));
    if (!isObject(value))
      return [`${encodeURIComponent(name)}=${encodeURIComponent((value ?? '') as string)}`];
    const keys = Object.keys(value);
    return (sorted ? keys.sort() : keys).flatMap((key) => pairs(name ? `${name}[${key}]` : key, value[key]));
  };
  return pairs('', toJson(query, ['query'])).join('&');
}

/** Adds a query to a URL that may have one. */
export function withQuery(url: string, query: object): string {
  const search = queryString(query);
  return search ? url + (url.includes('?') ? '&' : '?') + search : url;
}

/** Puts a base before a path, without doubling the slash between them. */
export const withBase = (base: string, path: string): string =>
  (path.startsWith('/') ? base.replace(/\/$/, '') : base) + path;
