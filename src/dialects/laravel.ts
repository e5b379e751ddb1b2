import type { Dialect } from '../core/entities/dialect';
import { isArray, own } from '../core/json/json';
import { cookie, csrf } from './csrf';
import type { PresetOptions } from './options';

/**
 * Laravel: `data` envelopes, paged or not, `ids[]=1` and `sort[0][field]=id` in queries, and the `XSRF-TOKEN` cookie.
 * @example dialect: laravel({ snakeCase: true })
 */
export const laravel = ({ snakeCase }: PresetOptions = {}): Dialect => ({
  snakeCase,
  arrays: 'php',
  multipart: 'php',
  headers: csrf('X-XSRF-TOKEN', () => cookie('XSRF-TOKEN')),
  readList({ body }) {
    const records = own(body, 'data') ?? body;
    const next = own(own(body, 'links'), 'next') ?? own(body, 'next_page_url');
    return isArray(records) ? { records, next: typeof next === 'string' ? next : null } : undefined;
  },
});
