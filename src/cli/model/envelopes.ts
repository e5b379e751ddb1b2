// Finds the record or the rows in the schema of a reply or of a request.
import { isBesideRecord, isBesideRows, isRowsKey, recordKeys } from '../../core/conventions/openapi/wrappers';
import type { Fields } from '../../core/json/json';
import type { Properties, Schemas } from '../document/schemas';
import { singular, wordsOf } from './names';

/** A schema inside an envelope. `path` is empty if there is no envelope. */
export interface Content {
  schema: Fields;
  path: string[];
}

/** How deep envelopes may nest. */
const MAX_DEPTH = 2;

/** Whether an object is a record, going by its id. */
export const hasIdProperty = (properties: Properties): boolean =>
  ['id', '_id', 'uuid'].some((name) => properties.has(name));

/** The rows in a reply's schema, if it is a list's. `words` are the last segment of its path. */
export function rowsIn(
  schemas: Schemas,
  schema: Fields,
  words: readonly string[],
  path: string[] = [],
): Content | undefined {
  const items = schemas.itemsOf(schema);
  if (items) return { schema: items, path };
  const properties = schemas.fieldsOf(schema);
  if (path.length >= MAX_DEPTH || hasIdProperty(properties)) return undefined;
  const isOwnName = (key: string): boolean => wordsOf(key).join() === words.join();
  const arrays = [...properties.keys()].filter(
    (key) => !isBesideRecord(key) && schemas.itemsOf(properties.get(key)?.schema),
  );
  const isEnvelope = [...properties.keys()].every((key) => key === arrays[0] || isBesideRows(key));
  for (const [key, property] of properties) {
    const mayHaveRows = isRowsKey(key) || isOwnName(key) || (isEnvelope && key === arrays[0]);
    const rows = mayHaveRows ? rowsIn(schemas, property.schema, words, [...path, key]) : undefined;
    if (rows) return rows;
  }
  return undefined;
}

/** The record in the schema of a reply or a request. `rows` is the schema of the list's rows, if that is known. */
export function recordIn(
  schemas: Schemas,
  schema: Fields,
  words: readonly string[],
  rows?: Fields,
  path: string[] = [],
): Content {
  const properties = schemas.fieldsOf(schema);
  const isRows = (each: unknown): boolean =>
    rows !== undefined && schemas.inner(each) === schemas.inner(rows);
  if (path.length >= MAX_DEPTH || hasIdProperty(properties) || isRows(schema)) return { schema, path };
  const names = recordKeys(singular(words));
  for (const [key, { schema: inner }] of properties) {
    const isAlone = [...properties.keys()].every((other) => other === key || isBesideRecord(other));
    const fields = schemas.fieldsOf(inner);
    const isRecord =
      isRows(inner) || (names.includes(key) && fields.size > 0 && (isAlone || hasIdProperty(fields)));
    if (isRecord) return recordIn(schemas, inner, words, rows, [...path, key]);
  }
  return { schema, path };
}
