// Query strings, and the parts of a URL around a path.
import { mapValues, pickBy } from '../../helpers/objects';
import { asText, isArray, isContainer, isObject, toJson } from '../../json/json';

type QueryValue = string | number | boolean | Date | null | undefined | readonly QueryValue[] | Query;

/** A request's parameters. Objects give `filter[done]`, arrays follow the dialect, and `undefined` is left out. */
export interface Query {
  readonly [key: string]: QueryValue;
}

/**
 * How an array is spelt: `id=1&id=2`, `id[]=1&id[]=2`, `id[0]=1&id[1]=2` or `id=1,2`. An array of objects always gets
 * indexes, except with `brackets`, which suits Rails. `php` is `brackets` without that exception.
 */
export type ArrayStyle = 'repeat' | 'brackets' | 'indices' | 'comma' | 'php';

/** Percent-encodes a text. Half of an emoji becomes U+FFFD, as in `URLSearchParams`, and does not throw. */
export const encodeText = (text: unknown): string =>
  encodeURIComponent(asText(text).replace(/\p{Cs}/gu, '\uFFFD'));

function pairsOf(name: string, value: unknown, arrays: ArrayStyle, isSorted = false): string[] {
  if (isObject(value)) {
    const keys = isSorted ? Object.keys(value).sort() : Object.keys(value);
    return keys.flatMap((key) => pairsOf(name ? `${name}[${key}]` : key, value[key], arrays, isSorted));
  }
  if (!isArray(value)) return [`${encodeText(name)}=${encodeText(value)}`];
  const hasObjects = value.some(isContainer);
  const nameAt = (index: number): string => {
    if (name.endsWith('[]')) return name;
    if (arrays === 'indices' || (hasObjects && arrays !== 'brackets')) return `${name}[${index}]`;
    return arrays === 'repeat' ? name : `${name}[]`;
  };
  if (arrays === 'comma' && value.length && !hasObjects && !name.endsWith('[]'))
    return [`${encodeText(name)}=${value.map(encodeText).join(',')}`];
  return value.flatMap((item, index) => pairsOf(nameAt(index), item, arrays, isSorted));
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
