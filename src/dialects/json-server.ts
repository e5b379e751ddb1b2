import { toCount } from '../core/conventions/totals';
import type { Dialect } from '../core/entities/dialect';
import { parseLinks } from '../core/http/links';
import { isArray, own } from '../core/json/json';
import type { PresetOptions } from './options';

/**
 * json-server 0.17 and 1.0: pages by `_page`, ten rows each unless a list's query has `_limit` (in 1.0, `_per_page`).
 * It has no nested routes for single records, so give child entities a `parentField`.
 * @example dialect: jsonServer()
 */
export const jsonServer = ({ snakeCase }: PresetOptions = {}): Dialect => ({
  snakeCase,
  firstPage: { _page: 1 },
  paging: { page: '_page' },
  readList({ body, headers }, { query }) {
    const after = { _page: Number(query._page) + 1 };
    if (isArray(body)) {
      const hasNext = parseLinks(headers.get('link') ?? '').has('next');
      return {
        records: body,
        next: hasNext ? after : null,
        total: toCount(headers.get('x-total-count')) ?? undefined,
      };
    }
    const [data, next, items, pages] = ['data', 'next', 'items', 'pages'].map((key) => own(body, key));
    if (!isArray(data) || typeof items !== 'number') return undefined;
    // Asked for a page past the end, json-server 1.0 returns the last page again.
    return {
      records: Number(query._page) > Number(pages) ? [] : data,
      next: next ? after : null,
      total: items,
    };
  },
});
