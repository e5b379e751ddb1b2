import type { Dialect } from '../core/entities/dialect';
import { cookie, csrf } from './csrf';
import type { PresetOptions } from './options';

/**
 * Django REST framework: trailing slashes and the `csrftoken` cookie. Its page, offset and cursor paging all give
 * `next` links, which need no dialect.
 * @example dialect: djangoRest({ snakeCase: true })
 */
export const djangoRest = ({ snakeCase }: PresetOptions = {}): Dialect => ({
  snakeCase,
  trailingSlash: true,
  multipart: 'django',
  headers: csrf('X-CSRFToken', () => cookie('csrftoken')),
  // A view without pagination gives all its records at once.
  readList: ({ body }) => (Array.isArray(body) ? { records: body, next: null } : undefined),
});
