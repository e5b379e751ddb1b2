import type { Dialect } from '../core/entities/dialect';
import { snake } from '../core/json/casing';
import { type Fields, isArray, isObject, own } from '../core/json/json';
import { csrf } from './csrf';
import type { PresetOptions } from './options';

/** What `rails()` takes. */
export interface RailsOptions extends PresetOptions {
  /** The fields of `accepts_nested_attributes_for`, at any depth. They go as `tasks_attributes`. */
  nested?: readonly string[];
}

const destroy = (row: unknown): Fields => ({ id: own(row, 'id'), _destroy: true });

/**
 * Builds the value of a `*_attributes` field. Rails keeps an omitted child, so a removed row is sent with `_destroy`.
 */
function attributesOf(value: unknown, saved: unknown, names: readonly string[]): unknown {
  if (isObject(value)) return withNested(value, saved, names);
  if (!isArray(value)) return own(saved, 'id') == null ? {} : destroy(saved);
  const idOf = (row: unknown): string => String(own(row, 'id'));
  const savedRows = isArray(saved) ? saved.filter((row) => own(row, 'id') != null) : [];
  const savedById = new Map(savedRows.map((row) => [idOf(row), row]));
  const kept = new Set(value.map(idOf));
  return [
    ...value.map((row) => attributesOf(row, savedById.get(idOf(row)), names)),
    ...savedRows.filter((row) => !kept.has(idOf(row))).map(destroy),
  ];
}

function withNested(fields: Fields, saved: unknown, names: readonly string[]): Fields {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([name, value]) => {
      if (!names.includes(snake(name))) return [[name, value]];
      const former = own(saved, name);
      if (value === null && former == null) return [];
      return [
        [`${snake(name)}_attributes`, attributesOf(value ?? (isArray(former) ? [] : null), former, names)],
      ];
    }),
  );
}

/**
 * Rails: the token of `csrf_meta_tags`, `ids[]=1` in queries, and bodies wrapped as `params.require(:note)` expects.
 * @example dialect: rails({ snakeCase: true, nested: ['tasks'] })
 */
export const rails = ({ snakeCase, nested = [] }: RailsOptions = {}): Dialect => ({
  snakeCase,
  arrays: 'brackets',
  multipart: 'rails',
  headers: csrf(
    'X-CSRF-Token',
    () => document.querySelector<HTMLMetaElement>('meta[name="csrf-token"]')?.content,
  ),
  writeRecord: (fields, { entity, record }) => ({
    [snake(entity)]: withNested(fields, record, nested.map(snake)),
  }),
});
