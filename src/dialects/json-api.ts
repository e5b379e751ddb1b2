import type { Dialect } from '../core/entities/dialect';
import { dashed, snake } from '../core/json/casing';
import { type Fields, equal, isArray, isObject, own } from '../core/json/json';
import type { PresetOptions } from './options';

const MEDIA_TYPE = 'application/vnd.api+json';

/** A resource as one flat record. `relationships` stays as it came. */
function flatten(resource: unknown, idField: string): unknown {
  if (!isObject(resource)) return resource;
  const { id, attributes, relationships } = resource;
  return {
    ...(attributes as Fields),
    ...(isObject(relationships) && { relationships }),
    ...(id != null && { [idField]: id }),
  };
}

/** What `jsonApi()` takes. */
export interface JsonApiOptions extends PresetOptions {
  /** `dueOn` and `checkItems` in the app, and `due-on` and `check-items` on the wire. Default: off. */
  dashes?: boolean;
}

/** The relationships whose `data` differs from the saved record. Sending the rest could undo someone else's change. */
function changedRelationships(relationships: unknown, record: Fields | undefined): Fields {
  const changed = Object.entries(relationships ?? {}).flatMap(([name, relationship]) => {
    const data = own(relationship, 'data');
    const saved = own(own(record?.relationships, name), 'data');
    return data === undefined || equal(data, saved) ? [] : [[name, { data }] as const];
  });
  return Object.fromEntries(changed);
}

/**
 * JSON:API: a record is a resource's `id` and attributes, and its `type` is the entity's plural.
 * @example dialect: jsonApi()
 */
export const jsonApi = ({ snakeCase, dashes }: JsonApiOptions = {}): Dialect => ({
  snakeCase,
  dashes,
  arrays: 'comma',
  flatCreate: true,
  headers: ({ method }) => ({
    Accept: MEDIA_TYPE,
    'Content-Type': method === 'GET' || method === 'DELETE' ? undefined : MEDIA_TYPE,
  }),
  writeRecord(fields, { plural, id, idField, parent, parentId, record, relations = {} }) {
    const { [idField]: given = id, relationships: all, ...attributes } = fields;
    const typeOf = (name: string): string => (dashes ? dashed(name) : name);
    const toWire = (name: string): string => (snakeCase ? snake(name) : typeOf(name));
    const relationships = changedRelationships(all, record);
    for (const [key, relation] of Object.entries(relations)) {
      const ids = attributes[toWire(key)];
      const linkTo = (each: unknown): Fields => ({ type: typeOf(relation.plural), id: String(each) });
      Reflect.deleteProperty(attributes, toWire(key));
      if (relation.typeKey) Reflect.deleteProperty(attributes, toWire(relation.typeKey));
      if (ids === undefined) continue;
      relationships[toWire(relation.name)] = {
        data: isArray(ids) ? ids.map(linkTo) : ids === null || ids === '' ? null : linkTo(ids),
      };
    }
    if (parent)
      relationships[toWire(parent.entity)] ??= { data: { type: typeOf(parent.plural), id: `${parentId}` } };
    return {
      data: {
        type: typeOf(plural),
        id: given === undefined ? undefined : `${given as string}`,
        attributes,
        relationships: Object.keys(relationships).length ? relationships : undefined,
      },
    };
  },
  included({ body }) {
    const byType = new Map<string, unknown[]>();
    for (const resource of [own(body, 'included') ?? []].flat()) {
      const plural = String(own(resource, 'type')).replace(/[-_](.)/g, (_, letter: string) =>
        letter.toUpperCase(),
      );
      if (!byType.has(plural)) byType.set(plural, []);
      byType.get(plural)?.push(flatten(resource, 'id'));
    }
    return Object.fromEntries(byType);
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
