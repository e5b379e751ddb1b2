// What a document declares about its backend's conventions.
import { findRecord, findRecords } from '../../core/conventions/envelopes';
import type { Fields } from '../../core/json/json';
import { setIn } from '../../core/json/path';
import type { Operation } from '../document/operations';
import type { Schemas } from '../document/schemas';
import type { Role } from './places';
import type { RecordModels } from './records';
import { type Resource, usesRecordsOf } from './resources';

/** The parts of a dialect that a document can declare. Each is absent if an entity has no operation that shows it. */
export interface Conventions {
  trailingSlash?: boolean | 'lists';
  suffix?: string;
  updateMethod?: string;
  /** Dotted paths. An empty path says that Reflorp needs none. */
  records?: string;
  record?: string;
  body?: string;
}

/** What Reflorp does without a dialect. */
export const DEFAULTS: Required<Conventions> = {
  trailingSlash: false,
  suffix: '',
  updateMethod: 'PATCH',
  records: '',
  record: '',
  body: '',
};

const PARTS = Object.keys(DEFAULTS) as (keyof Conventions)[];

/** The operations of a resource that have one of some roles. */
export const operationsFor = (resource: Resource, roles: readonly Role[]): Operation[] =>
  resource.places.flatMap((place) =>
    roles.flatMap((role) =>
      role === 'list' || role === 'create' || usesRecordsOf(resource, place)
        ? (place.operations[role] ?? [])
        : [],
    ),
  );

/** The values of `trailingSlash` that fit a resource's paths. */
function slashesFor(resource: Resource): Conventions['trailingSlash'][] {
  const [collection] = resource.isSingleton ? [] : operationsFor(resource, ['list', 'create']);
  const [single] = operationsFor(resource, ['load', 'update', 'delete']);
  if (single?.hasSlash) return [true];
  if (collection?.hasSlash) return single ? ['lists'] : [true, 'lists'];
  return collection ? [false] : single ? [false, 'lists'] : [false, true, 'lists'];
}

/** For each part, the values that fit a resource, the plainest first. It is absent if any value does. */
function fitting(
  schemas: Schemas,
  resource: Resource,
  idField = 'id',
): { [Part in keyof Conventions]: Conventions[Part][] } {
  const { name, plural, places } = resource;
  const names = { name, plural, idField };
  const [any] = operationsFor(resource, ['list', 'create', 'load', 'update', 'delete']);
  const [update] = operationsFor(resource, ['update']);
  const [list] = places.filter(({ rows }) => rows);
  const loaded = places.find((place) => place.loaded)?.loaded?.path;
  const body = places.flatMap(({ bodies }) => bodies)[0]?.path;
  // Where Reflorp finds the content by itself, the dialect need not name it.
  const arrays = [...schemas.fieldsOf(list?.operations.list?.reply)].filter(([, { schema }]) =>
    schemas.itemsOf(schema),
  );
  const foundRows = findRecords(Object.fromEntries(arrays.map(([key]) => [key, []])), names)?.by;
  const foundRecord = loaded && findRecord(setIn({}, loaded, { [idField]: 1 }), names).by;
  const paths = (path: readonly string[] | undefined, found?: string): string[] | undefined =>
    path && (path.join('.') === found ? ['', found] : [path.join('.')]);
  return {
    trailingSlash: slashesFor(resource),
    suffix: any && [any.suffix],
    updateMethod: update && [update.method],
    records: paths(list?.rows?.path, foundRows),
    record: paths(loaded, foundRecord),
    body: paths(body),
  };
}

/** The conventions that fit most resources, and for each other resource those in which it differs. */
export function conventionsOf(
  schemas: Schemas,
  resources: readonly Resource[],
  models: RecordModels,
): { shared: Conventions; own: Map<Resource, Conventions> } {
  const all = resources.map((resource) => ({
    resource,
    fits: fitting(schemas, resource, models.of(resource).idField),
  }));
  const shared: Fields = {};
  const own = new Map<Resource, Fields>();
  for (const part of PARTS) {
    const counts = new Map<unknown, number>([[DEFAULTS[part], 0]]);
    for (const { fits } of all)
      for (const value of new Set<unknown>(fits[part])) counts.set(value, (counts.get(value) ?? 0) + 1);
    const [best, count] = [...counts].reduce((most, each) => (each[1] > most[1] ? each : most));
    // An envelope that is named after one entity belongs to that entity.
    const isOwn = count < 2 && resources.length > 1 && /record|body/.test(part);
    shared[part] = isOwn ? DEFAULTS[part] : best;
    for (const { resource, fits } of all) {
      const values: unknown[] | undefined = fits[part];
      if (values && !values.includes(shared[part]))
        own.set(resource, { ...own.get(resource), [part]: values[0] });
    }
  }
  return { shared, own };
}
