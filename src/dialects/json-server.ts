import type { Dialect } from '../entities/dialect';
import { parseLinks } from '../http/links';
import { isArray } from '../paths/json';
import type { PresetOptions } from './options';

/**
 * json-server 0.17: pages by `_page`, ten rows each unless a list's query has `_limit`. It has no nested routes
 * for single records, so give child entities a `parentField`.
 * @example dialect: jsonServer()
 */
export const jsonServer = ({ snakeCase }: PresetOptions = {}): Dialect => ({
  snakeCase,
  firstPage: { _page: 1 },
  readList: ({ body, headers }, { query }) =>
    isArray(body)
      ? {
          records: body,
          next: parseLinks(headers.get('link') ?? '').has('next') ? { _page: Number(query._page) + 1 } : null,
        }
      : undefined,
});
