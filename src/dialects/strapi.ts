import type { Dialect } from '../core/entities/dialect';

/**
 * Strapi 5, with a `baseUrl` that ends in `/api`. A record goes by its `documentId`, and `locale` and `status` choose it.
 * @example dialect: strapi()
 */
export const strapi = (): Dialect => ({
  arrays: 'indices',
  paging: { page: 'pagination[page]', limit: 'pagination[pageSize]', size: 25 },
  updateMethod: 'PUT',
  updateBody: 'changes',
  envelope: { records: 'data', record: 'data', total: 'meta.pagination.total', body: 'data' },
  errors: { list: 'error.details.errors', field: 'path', message: 'message' },
  parentFilter: 'filters[{field}][documentId][$eq]',
  entityDefaults: { idField: 'documentId', scope: ['locale', 'status'] },
});
