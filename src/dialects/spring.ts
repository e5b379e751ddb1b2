import type { Dialect, DialectContext } from '../core/entities/dialect';
import { encodeText } from '../core/entities/urls/query';
import { mapValues } from '../core/helpers/objects';
import { snake } from '../core/json/casing';
import { type Fields, isArray, isObject, own } from '../core/json/json';
import { getIn } from '../core/json/path';
import type { PresetOptions } from './options';

/** A HAL link, without the `{?page,size}` of a URI template. */
function href(resource: unknown, relation: string): string | undefined {
  const link = getIn(resource, ['_links', relation, 'href']);
  return typeof link === 'string' ? link.replace(/\{[^{}]*\}/g, '') : undefined;
}

/**
 * Data REST leaves the id out by default, but ends each record's own link with it. So does a nested record, as a
 * projection shows it.
 */
function withIds(resource: unknown, idField: string): unknown {
  if (isArray(resource)) return resource.map((each) => withIds(each, idField));
  if (!isObject(resource)) return resource;
  const id = href(resource, 'self')?.split('/').pop();
  const fields = mapValues(resource, (value, key) => (key === '_links' ? value : withIds(value, 'id')));
  return id ? { [idField]: decodeURIComponent(id), ...fields } : fields;
}

/** Data REST takes a relation as the URL of the related record, under the relation's name. */
function withUrls(
  fields: Fields,
  { parent, relations = {} }: DialectContext,
  toWire: (key: string) => string,
): Fields {
  const body: Fields = { ...(parent && { [parent.entity]: parent.url }), ...fields };
  for (const [key, { name, url }] of Object.entries(relations)) {
    const ids = body[toWire(key)];
    const urlOf = (id: unknown): unknown => (id == null || id === '' ? null : `${url}/${encodeText(id)}`);
    if (ids === undefined) continue;
    Reflect.deleteProperty(body, toWire(key));
    body[toWire(name)] = isArray(ids) ? ids.map(urlOf) : urlOf(ids);
  }
  return body;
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
    writeRecord: (fields, context) => withUrls(fields, context, snakeCase ? snake : String),
  }),
  readRecord: ({ body }, { idField }) => withIds(body, idField),
  readList({ body }, { idField }) {
    if (isArray(body)) return { records: body, next: null };
    // A `Page` is read the built-in way. An empty HAL collection has no `_embedded`.
    if (own(body, 'content') || !(own(body, '_embedded') ?? own(body, 'page') ?? own(body, '_links')))
      return undefined;
    const records = Object.values(own(body, '_embedded') ?? {}).flat();
    return { records: records.map((each) => withIds(each, idField)), next: href(body, 'next') ?? null };
  },
});
