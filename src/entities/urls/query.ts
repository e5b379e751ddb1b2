// Query strings, and the parts of a URL around a path.
import { isArray, isContainer, isObject, toJson } from '../../paths/json';
import { mapValues, pickBy } from '../../paths/objects';

type QueryValue = string | number | boolean | Date | null | undefined | readonly QueryValue[] | Query;

/** A request's parameters. Objects give `filter[done]`, arrays follow the dialect, and `undefined` is left out. */
export interface Query {
  readonly [key: string]: QueryValue;
}

/** How an array is spelt: `id=1&id=2`, `id[]=1&id[]=2` or `id=1,2`. */
export type ArrayStyle = 'repeat' | 'brackets' | 'comma';

function pairsOf(name: string, value: unknown, arrays: ArrayStyle, isSorted = false): string[] {
  const encode = (text: unknown): string => encodeURIComponent((text ?? '') as string);
  if (isObject(value)) {
    const keys = isSorted ? Object.keys(value).sort() : Object.keys(value);
    return keys.flatMap((key) => pairsOf(name ? `${name}[${key}]` : key, value[key], arrays, isSorted));
  }
  if (!isArray(value)) return [`${encode(name)}=${encode(value)}`];
  const style = name.endsWith('[]') ? 'repeat' : arrays;
  if (style === 'comma' && value.length && !value.some(isContainer))
    return [`${encode(name)}=${value.map(encode).join(',')}`];
  return value.flatMap((item) => pairsOf(style === 'brackets' ? `${name}[]` : name, item, arrays, isSorted));
}

/** A query string. */
export const queryString = (query: object, arrays: ArrayStyle = 'repeat'): string =>
  pairsOf('', toJson(query, ['query']), arrays).join('&');

/** A query as part of a key. Equal queries give equal strings, whatever the order of their keys. */
export const queryKey = (query: object): string =>
  pairsOf('', toJson(query, ['query']), 'repeat', true).join('&');

/** A query without the keys whose value is `undefined`, at any depth. */
export function withoutUndefined(query: Query): Query {
  const defined = pickBy(query, (key) => query[key] !== undefined);
  return mapValues(defined, (value) => (isObject(value) ? withoutUndefined(value) : value));
}

/** Adds a query to a URL that may have one. */
export function withQuery(url: string, query: object, arrays?: ArrayStyle): string {
  const search = queryString(query, arrays);
  return search ? url + (url.includes('?') ? '&' : '?') + search : url;
}

/** Puts a base before a path, without doubling the slash between them. */
export const withBase = (base: string, path: string): string =>
  (path.startsWith('/') ? base.replace(/\/$/, '') : base) + path;
