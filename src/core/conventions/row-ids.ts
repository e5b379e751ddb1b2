// Guesses which rows of a nested array are the same row.
import { equal, isObject, own } from '../json/json';

/** A nested object's id, under one of the usual keys. */
export function nestedId(value: unknown): string | undefined {
  const id = rawIdOf(value);
  return typeof id === 'string' || typeof id === 'number' ? `${id}` : undefined;
}

/** The rows of an array that have an id, by that id. */
export function rowsById(rows: readonly unknown[]): Map<string | undefined, unknown> {
  const byId = new Map(rows.map((row) => [nestedId(row), row]));
  byId.delete(undefined);
  return byId;
}

/**
 * Scores how alike two rows without ids are. An equal field adds 1, and a string that starts with the other adds 0.5.
 */
export function likeness(a: unknown, b: unknown): number {
  if (typeof a === 'string' && typeof b === 'string' && a !== b)
    return a.startsWith(b) || b.startsWith(a) ? 0.5 : 0;
  if (!isObject(a)) return equal(a, b) ? 1 : 0;
  return Object.keys(a).reduce((sum, key) => sum + likeness(a[key], own(b, key)), 0);
}

/** A nested object's id as the object has it, without turning it into a text. */
export function rawIdOf(value: unknown): unknown {
  return own(value, 'id') ?? own(value, '_id') ?? own(value, 'uuid');
}

/** The id of a row that is either an object or just an id. */
export const rowIdOf = (row: unknown): string | undefined => nestedId(isObject(row) ? row : { id: row });
