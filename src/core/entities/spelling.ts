// Turns a record's keys from the server's spelling into the app's, and back without loss.
import { camel, dashed, snake, undashed } from '../json/casing';
import { type Fields, isArray, isObject, own } from '../json/json';
import type { Dialect } from './dialect';
import type { Entity } from './registry';

/**
 * The server's spelling of keys that would not survive a round trip, such as `fontSize` in a snake_case reply. Each is
 * listed under its path in the app, without array indexes.
 */
export type Spelling = Record<string, string>;

/** How a key is renamed, in each direction. */
export interface Casing {
  toApp: (key: string) => string;
  toWire: (key: string) => string;
}

/** How a dialect renames keys, if it does. */
export function casingOf(dialect: Dialect | undefined): Casing | undefined {
  if (dialect?.dashes) return { toApp: undashed, toWire: dashed };
  return dialect?.snakeCase ? { toApp: camel, toWire: snake } : undefined;
}

type Rename = (key: string, path: string, object: Fields) => [renamed: string, appKey: string];

function isVerbatim({ options }: Entity, path: string, { toApp }: Casing): boolean {
  return options.verbatim?.some((name) => `.${toApp(name)}` === path) ?? false;
}

function renameAll<T>(entity: Entity, root: T, casing: Casing, rename: Rename): T {
  const visit = (value: unknown, path: string): unknown => {
    if (typeof value !== 'object' || isVerbatim(entity, path, casing)) return value;
    if (isArray(value)) return value.map((row) => visit(row, path));
    if (!isObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => {
        const [renamed, appKey] = rename(key, path, value);
        return [renamed, visit(inner, `${path}.${appKey}`)];
      }),
    );
  };
  return visit(root, '') as T;
}

/** Renames a value's keys to the app's spelling. Adds to `spelling` the keys that `toWire` needs to restore. */
export function fromWire<T>(entity: Entity, value: T, spelling: Spelling = {}): T {
  const casing = casingOf(entity.options.dialect);
  if (!casing) return value;
  return renameAll(entity, value, casing, (key, path, object) => {
    const renamed = casing.toApp(key);
    // If an object has both `fontSize` and `font_size`, renaming would merge them, so `font_size` keeps its name.
    const appKey = Object.hasOwn(object, renamed) ? key : renamed;
    if (/[A-Z]/.test(key)) spelling[`${path}.${appKey}`] = key;
    return [appKey, appKey];
  });
}

/** A value from the app, in the wire's spelling. */
export function toWire<T>(entity: Entity, value: T, spelling?: Spelling): T {
  const casing = casingOf(entity.options.dialect);
  if (!casing) return value;
  return renameAll(entity, value, casing, (key, path) => [
    (own(spelling, `${path}.${key}`) as string | undefined) ?? casing.toWire(key),
    key,
  ]);
}

/** A path from the wire, in the app's spelling. */
export function pathFromWire(entity: Entity, keys: readonly string[]): readonly string[] {
  const casing = casingOf(entity.options.dialect);
  if (!casing) return keys;
  const renamed = keys.map(casing.toApp);
  const pathTo = (end: number): string =>
    ['', ...renamed.slice(0, end).filter((key) => !/^\d+$/.test(key))].join('.');
  const end = keys.findIndex((_, index) => isVerbatim(entity, pathTo(index), casing));
  return end < 0 ? renamed : [...renamed.slice(0, end), ...keys.slice(end)];
}
