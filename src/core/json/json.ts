// What counts as JSON, and how two JSON values compare.
import { mapValues, pickBy } from '../helpers/objects';

/** A JSON object: a record, or a part of one. */
export type Fields = Record<string, unknown>;

/**
 * How deep a value or a path may nest. The limit keeps the library's recursive functions from overflowing the stack.
 */
export const MAX_DEPTH = 100;

/** `Array.isArray`, without the `any`. */
export const isArray: (value: unknown) => value is unknown[] = Array.isArray;

/** Whether a value is a plain object, of this realm or another. */
export function isObject(value: unknown): value is Fields {
  if (typeof value !== 'object' || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** Whether a value is an array or a plain object. */
export const isContainer = (value: unknown): value is Fields => isArray(value) || isObject(value);

/** Reads an own property, so that `constructor` is a key like any other. */
export const own = (value: unknown, key: string): unknown =>
  typeof value === 'object' && value && Object.hasOwn(value, key) ? (value as Fields)[key] : undefined;

/** Deep equality of arrays and plain objects. Anything else is equal only to itself. */
export function equal(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (depth > 2 * MAX_DEPTH) return false;
  if (isArray(a)) {
    return isArray(b) && a.length === b.length && a.every((item, i) => equal(item, b[i], depth + 1));
  }
  if (!isObject(a) || !isObject(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && equal(a[key], b[key], depth + 1))
  );
}

/** Returns `next`, but reuses each part of `former` that is equal, so that unchanged data keeps its reference. */
export function reuseEqual<T>(former: unknown, next: T): T {
  if (equal(former, next)) return former as T;
  if (!isContainer(former) || !isContainer(next)) return next;
  if (isArray(next)) return next.map((item, i) => reuseEqual(former[i], item)) as T;
  return mapValues(next, (item, key) => reuseEqual(own(former, key), item)) as T;
}

/** Whether a value has a `toJSON` method, as a `Date` and most libraries' dates do. */
export const hasToJson = (value: unknown): value is { toJSON(): unknown } =>
  typeof (value as { toJSON?: unknown } | undefined)?.toJSON === 'function';

/** The name of a value's built-in class, of this realm or another. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** Whether a value is a `File` or a `Blob`. */
export const isFile = (value: unknown): value is Blob => /^(File|Blob)$/.test(tagOf(value));

/**
 * Copies a value as JSON, calling `toJSON` where there is one. It throws for a value that JSON cannot represent. A file
 * is allowed only if `hold` returns a string to store in its place.
 */
export function toJson(
  value: unknown,
  path: readonly string[] = [],
  hold?: (file: Blob) => string | undefined,
): unknown {
  const refuse = (what: string, fix = 'Use plain JSON, or null'): never => {
    throw new TypeError(`"${path.slice(0, 9).join('.')}" cannot be stored: it is ${what}. ${fix}.`);
  };
  if (path.length > MAX_DEPTH) refuse(`circular, or nested more than ${MAX_DEPTH} deep`);
  if (hasToJson(value)) return toJson(value.toJSON() ?? refuse('an invalid Date'), path, hold);
  if (isObject(value)) {
    const defined = pickBy(value, (key) => value[key] !== undefined);
    return mapValues(defined, (item, key) => toJson(item, [...path, key], hold));
  }
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
    return value;
  }
  const tag = tagOf(value);
  if (isArray(value) || tag === 'FileList')
    return Array.from(value as unknown[], (item, i) => toJson(item, [...path, `${i}`], hold));
  if (isFile(value))
    return hold?.(value) ?? refuse(`of type ${tag}`, 'A draft takes one if its entity has "uploads"');
  return refuse(
    typeof value === 'number' ? `${value}` : `of type ${tag === 'Object' ? 'class instance' : tag}`,
  );
}

/** A plain value as a text, which is empty for `null` and `undefined`. */
export const asText = (value: unknown): string => `${(value ?? '') as string}`;
