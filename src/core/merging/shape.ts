// Merges replies that each contain a different part of the same record.
import { nestedId, rawIdOf, rowIdOf, rowsById } from '../conventions/row-ids';
import { hasKeys, mapValues, pickBy, setOwn } from '../helpers/objects';
import { type Fields, isArray, isObject, own, reuseEqual } from '../json/json';

/** The keys that a value has, at any depth. An array's shape has the keys of all its rows. */
export interface Shape {
  readonly [key: string]: Shape;
}

function addKeys(shape: Fields, value: unknown): void {
  if (typeof value !== 'object' || !value) return;
  if (isArray(value)) {
    for (const row of value) addKeys(shape, row);
    return;
  }
  for (const key in value) {
    if (!Object.hasOwn(shape, key)) setOwn(shape, key, {});
    const inner = (value as Fields)[key];
    if (typeof inner === 'object') addKeys(shape[key] as Fields, inner);
  }
}

/**
 * The combined shape of some values, which may be shapes themselves. Returns the first value if it equals the result.
 */
export function shapeOf(...values: unknown[]): Shape {
  const shape = {};
  addKeys(shape, values);
  return reuseEqual(values[0], shape);
}

const isIdOf = (id: unknown, object: unknown): boolean =>
  nestedId(object) !== undefined && nestedId(object) === rowIdOf(id);

/**
 * Merges newer data over former data. A key that `newer` lacks is kept, unless `expected` lists it. An object with a
 * different id replaces the former object. An array gets the newer rows, each merged with the former row of its id.
 * An id does not replace the object that has that id, unless `expected` lists the object's keys.
 */
export function merge<T>(former: unknown, newer: T, expected?: Shape): T {
  if (isArray(former) && isArray(newer)) {
    const byId = rowsById(former);
    return newer.map((row) => merge(byId.get(rowIdOf(row)), row, expected)) as T;
  }
  if (!isObject(former)) return newer;
  if (!isObject(newer)) return isIdOf(newer, former) && !hasKeys(expected) ? (former as T) : newer;
  const [formerId, newerId] = [nestedId(former), nestedId(newer)];
  if (formerId && newerId && formerId !== newerId) return newer;
  const merged: Fields = {};
  for (const key in former) {
    if (Object.hasOwn(newer, key) || !own(expected, key)) setOwn(merged, key, former[key]);
  }
  for (const key in newer)
    setOwn(merged, key, merge(own(former, key), newer[key], own(expected, key) as Shape));
  return merged as T;
}

/** `newer`, with the objects of `former` wherever it has only their ids. Nothing else of `former` is kept. */
export function withKnownObjects<T>(former: unknown, newer: T): T {
  if (isArray(former) && isArray(newer)) {
    const byId = rowsById(former);
    return newer.map((row) => withKnownObjects(byId.get(rowIdOf(row)), row)) as T;
  }
  if (isObject(newer))
    return mapValues(newer, (value, key) => withKnownObjects(own(former, key), value)) as T;
  return isIdOf(newer, former) ? (former as T) : newer;
}

/** A value without the keys that a shape lacks. Where the shape has no keys at all, an object becomes its id again. */
export function within<T>(value: T, shape: Shape): T {
  if (isArray(value)) return value.map((row) => within(row, shape)) as T;
  if (!isObject(value)) return value;
  if (!hasKeys(shape)) return (rawIdOf(value) ?? {}) as T;
  const kept = pickBy(value, (key) => Object.hasOwn(shape, key));
  return mapValues(kept, (inner, key) => within(inner, shape[key] as Shape)) as T;
}
