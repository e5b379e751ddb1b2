// Converts between the slice's records, lists and aliases, and their rows on disk.
import type { Refusal } from '../../core/entities/failure';
import { parseKey } from '../../core/entities/keys';
import { mapValues, pickBy } from '../../core/helpers/objects';
import type { Host } from '../../core/host';
import { describeErrors } from '../../core/json/errors';
import { isObject } from '../../core/json/json';
import { type Path, isInFields, mapLeaves } from '../../core/json/path';
import type { Alias, Loadable, StoredList, StoredRecord } from '../../core/slice/slice';
import { CHECKS } from '../../core/slice/stored/soundness';
import { type PersistContext, declaredSecrets } from '../context';
import { WEEK } from '../options';
import { type CacheRow, parseStored } from '../storage/format';

/** An item of the cache, with its table. */
export type Cached =
  | { table: 'records'; item: StoredRecord }
  | { table: 'lists'; item: StoredList }
  | { table: 'aliases'; item: Alias };

const withoutFailure = <T extends Loadable>(load: T): T => ({ ...load, failure: undefined, code: undefined });

/** A record's value, or its value `at` a path, without the fields that its entity calls secret. */
export function publicValue<T>(host: Host, key: string, value: T, at: Path = []): T {
  const secret = declaredSecrets(host, key);
  return secret.length
    ? mapLeaves(value, (leaf, path) => (isInFields(path, secret) ? undefined : leaf), at)
    : value;
}

/** A refusal without the server's reply, if that may repeat a record's secrets. Such a value can pass for a field's error. */
export function publicRefusal(host: Host, key: string, refusal: Refusal): Refusal {
  const names = declaredSecrets(host, key).map((path) => path.at(-1));
  if (!names.length) return refusal;
  const fieldErrors = pickBy(
    refusal.fieldErrors,
    (path) => !path.split('.').some((name) => names.includes(name)),
  );
  const message = describeErrors(refusal.summary, Object.entries(fieldErrors));
  return { ...refusal, fieldErrors, failure: { ...refusal.failure, message, body: null } };
}

function storedPart(host: Host, { table, item }: Cached): object {
  if (table === 'aliases') return item;
  if (table === 'lists') return withoutFailure(item);
  const { key, value, loads } = item;
  const done = loads && pickBy(loads, (view) => loads[view]?.shape);
  return {
    ...item,
    value: publicValue(host, key, value),
    loads: done && mapValues(done, withoutFailure),
    rowKey: undefined,
  };
}

/** The row for an item. */
export function rowOf(
  { host, storage, options: { maxAge = WEEK } }: PersistContext,
  cached: Cached,
): CacheRow {
  const at = Date.now();
  return {
    key: cached.item.key,
    at,
    expires: at + maxAge,
    version: storage.version,
    table: cached.table,
    json: JSON.stringify(storedPart(host, cached)),
  };
}

/** The item in a row, unless the row is too old, from another version of the app, or damaged. */
export function openRow(
  { storage, options: { maxAge = WEEK } }: PersistContext,
  key: string,
  row: unknown,
): Cached | undefined {
  const { at = 0, version, table, json } = Object(row) as Partial<CacheRow>;
  if (version !== storage.version || !(Date.now() - at < maxAge)) return undefined;
  const item = parseStored(json);
  const isKnown = table === 'records' || table === 'lists' || table === 'aliases';
  const isSound =
    isKnown &&
    isObject(item) &&
    item.key === key &&
    (table === 'lists') === (parseKey(key).kind === 'list') &&
    CHECKS[table](item);
  const cached: unknown = { table, item };
  return isSound ? (cached as Cached) : undefined;
}
