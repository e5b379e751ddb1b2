import type { Dialect } from '../core/entities/dialect';
import type { PresetOptions } from './options';

/**
 * Directus 11, with a `baseUrl` that ends in `/items`.
 * @example dialect: directus({ snakeCase: true })
 */
export const directus = ({ snakeCase }: PresetOptions = {}): Dialect => ({
  snakeCase,
  arrays: 'indices',
  paging: { page: 'page', limit: 'limit', size: 100 },
  // Directus counts the rows only when it is asked to.
  firstPage: { meta: 'filter_count' },
  envelope: { records: 'data', record: 'data', total: 'meta.filter_count' },
  errors: { list: 'errors', field: 'extensions.field', message: 'message' },
  parentFilter: 'filter[{field}][_eq]',
});
