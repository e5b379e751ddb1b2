import type { Dialect } from '../entities/dialect';
import { type Fields, isArray, isObject, own } from '../paths/json';
import type { PresetOptions } from './options';

const MEDIA_TYPE = 'application/vnd.api+json';

/** A resource as one flat record. `relationships` stays as it came, and is written back the same way. */
function flatten(resource: unknown, idField: string): unknown {
  if (!isObject(resource)) return resource;
  const { id, attributes, relationships } = resource;
  return {
    ...(attributes as Fields),
    ...(isObject(relationships) && { relationships }),
    ...(id != null && { [idField]: id }),
  };
}

/**
 * JSON:API: a record is a resource's `id` and attributes, and its `type` is the entity's plural.
 * @example dialect: jsonApi()
 */
export const jsonApi = ({ snakeCase }: PresetOptions = {}): Dialect => ({
  snakeCase,
  headers: ({ method }) => ({
    Accept: MEDIA_TYPE,
    'Content-Type': method === 'GET' || method === 'DELETE' ? undefined : MEDIA_TYPE,
  }),
  writeRecord(fields, { plural, id, idField }) {
    const { [idField]: given = id, relationships, ...attributes } = fields;
    return {
      data: {
        type: plural,
        id: given === undefined ? undefined : `${given as string}`,
        attributes,
        relationships,
      },
    };
  },
  readRecord: ({ body }, { idField }) => flatten(own(body, 'data'), idField),
  readList({ body }, { idField }) {
    const data = own(body, 'data');
    const link = own(own(body, 'links'), 'next');
    const next = own(link, 'href') ?? link;
    return isArray(data)
      ? { records: data.map((each) => flatten(each, idField)), next: typeof next === 'string' ? next : null }
      : undefined;
  },
});
