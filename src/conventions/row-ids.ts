// Guesses which rows of a nested array are the same row.
import { equal, isObject, own } from '../paths/json';

/** A nested object's id, under one of the usual keys. */
export function nestedId(value: unknown): string | undefined {
  const id = own(value, 'id') ?? own(value, '_id') ?? own(value, 'uuid');
  return typeof id === 'string' || typeof id === 'number' ? `${id}` : undefined;
}

/** The rows of an array that have an id, by that id. */
export function rowsById(rows: readonly unknown[]): Map<string | undefined, unknown> {
  const byId = new Map(rows.map((row) => [nestedId(row), row]));
  byId.delete(undefined);
  return byId;
}

/** How alike two rows without ids are. An equal field counts 1, and a text that starts the same counts half. */
export function likeness(a: unknown, b: unknown): number {
  if (typeof a === 'string' && typeof b === 'string' && a !== b)
    return a.startsWith(b) || b.startsWith(a) ? 0.5 : 0;
  if (!isObject(a)) return equal(a, b) ? 1 : 0;
  return Object.keys(a).reduce((sum, key) => sum + likeness(a[key], own(b, key)), 0);
}
