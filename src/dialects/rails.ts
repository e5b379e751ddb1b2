import { snake } from '../entities/casing';
import type { Dialect } from '../entities/dialect';
import { csrf } from './csrf';
import type { PresetOptions } from './options';

/**
 * Rails: the token of `csrf_meta_tags`, and bodies wrapped as `params.require(:note)` expects them.
 * @example dialect: rails({ snakeCase: true })
 */
export const rails = ({ snakeCase }: PresetOptions = {}): Dialect => ({
  snakeCase,
  headers: csrf(
    'X-CSRF-Token',
    () => document.querySelector<HTMLMetaElement>('meta[name="csrf-token"]')?.content,
  ),
  writeRecord: (fields, { entity }) => ({ [snake(entity)]: fields }),
});
