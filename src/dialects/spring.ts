import type { Dialect } from '../entities/dialect';
import { isArray, isObject, own } from '../paths/json';
import { getIn } from '../paths/path';
import type { PresetOptions } from './options';

/** A HAL link, without the `{?page,size}` of a URI template. */
function href(resource: unknown, relation: string): string | undefined {
  const link = getIn(resource, ['_links', relation, 'href']);
  return typeof link === 'string' ? link.replace(/\{[^{}]*\}/g, '') : undefined;
}

/** Data REST omits the id by default, so it is taken from the end of the record's `self` link. */
function withId(resource: unknown, idField: string): unknown {
  const id = href(resource, 'self')?.split('/').pop();
  return id && isObject(resource) ? { [idField]: decodeURIComponent(id), ...resource } : resource;
}

/** What `spring()` takes. */
export interface SpringOptions extends PresetOptions {
  /** Spring Data REST, which creates a child at its own collection, with the parent's URL in the body. Default: off. */
  dataRest?: boolean;
}

/**
 * Spring: pages that count from 0, as a `Page` or as Data REST's HAL.
 * @example dialect: spring()
 */
export const spring = ({ snakeCase, dataRest }: SpringOptions = {}): Dialect => ({
  snakeCase,
  firstPage: { page: 0 },
  paging: { page: 'page', limit: 'size', first: 0 },
  ...(dataRest && {
    flatCreate: true,
    writeRecord: (fields, { parent }) => ({ ...(parent && { [parent.entity]: parent.url }), ...fields }),
  }),
  readRecord: ({ body }, { idField }) => withId(body, idField),
  readList({ body }, { idField }) {
    if (isArray(body)) return { records: body, next: null };
    // A `Page` is read the built-in way. An empty HAL collection has no `_embedded`.
    if (own(body, 'content') || !(own(body, '_embedded') ?? own(body, 'page') ?? own(body, '_links')))
      return undefined;
    const records = Object.values(own(body, '_embedded') ?? {}).flat();
    return { records: records.map((each) => withId(each, idField)), next: href(body, 'next') ?? null };
  },
});
