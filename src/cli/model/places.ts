// Finds the places in a document's paths at which records live, and what each operation does there.
import type { Fields } from '../../core/json/json';
import { type Operation, PARAMETER } from '../document/operations';
import type { Schemas } from '../document/schemas';
import { type Content, hasIdProperty, recordIn, rowsIn } from './envelopes';
import { wordsOf } from './names';

/** What an operation does with an entity. */
export type Role = 'list' | 'create' | 'load' | 'update' | 'delete';

/** A collection with its records, or a singleton. */
export interface Place {
  /** Its path's segments. */
  route: readonly string[];
  /** The segments after its parent's id. */
  tail: readonly string[];
  parent: Place | undefined;
  isSingleton: boolean;
  operations: Partial<Record<Role, Operation>>;
  rows: Content | undefined;
  /** The record in the reply to a load, and in the bodies of a create and an update. */
  loaded: Content | undefined;
  bodies: Content[];
  /** The schema of its records, from a reply if any declares it. */
  record: Fields | undefined;
  /** Whether `record` only comes from a request's body. */
  isFromBody: boolean;
}

/** A route as a key. */
export const routeKey = (route: readonly string[]): string => route.join('/');

/** Whether each parameter of a route is a whole segment, and follows a name. Only then can it be an entity's id. */
export const isRegular = (route: readonly string[]): boolean =>
  route.length > 0 &&
  route.every((segment, index) =>
    segment === PARAMETER ? index > 0 && route[index - 1] !== PARAMETER : !/[{}?#]|^\.{1,2}$/.test(segment),
  );

type Methods = ReadonlyMap<string, Operation>;

const NONE: Methods = new Map();

const updateIn = (methods: Methods): Operation | undefined => methods.get('PATCH') ?? methods.get('PUT');

function readSchemas(
  schemas: Schemas,
  route: readonly string[],
  operations: Place['operations'],
): Pick<Place, 'rows' | 'loaded' | 'bodies' | 'record' | 'isFromBody'> {
  const { list, create, load, update } = operations;
  const words = wordsOf(route.at(-1) as string);
  const rows = list?.reply && rowsIn(schemas, list.reply, words);
  const unwrap = (schema?: Fields): Content[] =>
    schema ? [recordIn(schemas, schema, words, rows?.schema)] : [];
  const [loaded] = unwrap(load?.reply);
  const bodies = [...unwrap(create?.body), ...unwrap(update?.body)];
  const hasFields = (content?: Content): boolean => schemas.fieldsOf(content?.schema).size > 0;
  const replied = [loaded, rows, ...unwrap(update?.reply), ...unwrap(create?.reply)].find(hasFields);
  const record = replied ?? bodies.find(hasFields);
  return { rows, loaded, bodies, record: record && schemas.inner(record.schema), isFromBody: !replied };
}

/** Whether a GET just under a collection gives its records: as `/articles/feed` gives a list, or `/users/me` one. */
export function wayInto(
  schemas: Schemas,
  { route, record }: Place,
  { reply }: Operation,
): 'list' | 'record' | undefined {
  const words = wordsOf(route.at(-1) as string);
  const rows = reply && rowsIn(schemas, reply, words);
  const content = rows ?? (reply && recordIn(schemas, reply, words, record));
  if (!content || schemas.inner(content.schema) !== record) return undefined;
  return rows ? 'list' : 'record';
}

/** Finds the places. */
export function placesOf(all: readonly Operation[], schemas: Schemas): Place[] {
  const byRoute = new Map<string, Map<string, Operation>>();
  const routes = new Map<string, readonly string[]>();
  for (const operation of all) {
    const { route, method, outcome, isFile } = operation;
    if (outcome !== undefined || !isRegular(route) || (isFile && method === 'GET')) continue;
    const methods = byRoute.get(routeKey(route)) ?? new Map<string, Operation>();
    if (!methods.has(method)) byRoute.set(routeKey(route), methods.set(method, operation));
    const named = route.at(-1) === PARAMETER ? route.slice(0, -1) : route;
    routes.set(routeKey(named), named);
  }
  const at = (route: readonly string[]): Methods => byRoute.get(routeKey(route)) ?? NONE;
  const hasRecords = (route: readonly string[]): boolean =>
    ['GET', 'PATCH', 'PUT', 'DELETE'].some((method) => at([...route, PARAMETER]).has(method));

  function kindOf(route: readonly string[]): 'collection' | 'singleton' | undefined {
    const methods = at(route);
    const get = methods.get('GET');
    if (hasRecords(route)) return 'collection';
    if (!get) return undefined;
    const words = wordsOf(route.at(-1) as string);
    const outer = route.slice(0, -1);
    if (route.at(-2) !== PARAMETER && hasRecords(outer) && wayInto(schemas, placeAt(outer, false), get))
      return undefined;
    if (!get.reply) return methods.has('POST') ? 'collection' : updateIn(methods) && 'singleton';
    const rows = rowsIn(schemas, get.reply, words);
    const fields = schemas.fieldsOf((rows ?? recordIn(schemas, get.reply, words)).schema);
    // Whatever has no id and takes no write, such as a report, is no entity.
    if (rows) return hasIdProperty(fields) || methods.has('POST') ? 'collection' : undefined;
    return (updateIn(methods) ?? (hasIdProperty(fields) || words.join() === 'me')) ? 'singleton' : undefined;
  }

  const places = new Map<string, Place>();
  function placeAt(route: readonly string[], isSingleton: boolean): Place {
    const known = places.get(routeKey(route));
    if (known) return known;
    const [own, single] = [at(route), isSingleton ? at(route) : at([...route, PARAMETER])];
    const list = isSingleton ? undefined : own.get('GET');
    const isList =
      list &&
      (!list.reply ||
        rowsIn(schemas, list.reply, wordsOf(route.at(-1) as string)) ||
        !schemas.fieldsOf(list.reply).size);
    const operations = {
      list: isList ? list : undefined,
      create: own.get('POST'),
      load: single.get('GET'),
      update:
        updateIn(single) ??
        (!isSingleton && own.has('POST') && single.has('GET') ? single.get('POST') : undefined),
      delete: single.get('DELETE'),
    };
    const split = route.lastIndexOf(PARAMETER);
    const parent = split < 0 ? undefined : placeAt(route.slice(0, split), false);
    const place = {
      route,
      tail: route.slice(split + 1),
      parent,
      isSingleton,
      operations,
      ...readSchemas(schemas, route, operations),
    };
    places.set(routeKey(route), place);
    return place;
  }

  // The longest go first, since a route with children has ids, and is then no singleton.
  for (const route of [...routes.values()].sort((a, b) => b.length - a.length)) {
    const kind = kindOf(route);
    if (kind) placeAt(route, kind === 'singleton');
  }
  return [...places.values()].sort(
    (a, b) => a.route.length - b.route.length || (routeKey(a.route) < routeKey(b.route) ? -1 : 1),
  );
}
