// Puts a request's query together: the dialect's paging, the entity's fixed query, and the entry's own.
import { isObject } from '../paths/json';
import { casingOf, renameKeys } from './casing';
import type { Flag } from './configuration';
import type { Dialect, PagingDialect } from './dialect';
import { fail } from './failure';
import { type Query, withoutUndefined } from './query';
import type { Entity } from './registry';
import type { Target } from './target';

/** A query from the app, in the wire's spelling. */
export function queryToWire({ options }: Entity, query: object = {}): Query {
  const casing = casingOf(options.dialect);
  const defined = withoutUndefined(query as Query);
  return casing ? renameKeys(defined, casing.toWire) : defined;
}

/** The field that names the parent of a `parentField` entity, with its value. */
export const parentFields = ({ entity: { options }, parent }: Target): Query =>
  options.parentField && parent ? { [options.parentField]: parent.id } : {};

/** The query of a request for one record. An entry's own goes with its loads, and with all that a singleton does. */
export function recordQuery({ entity, address }: Target, flag: Flag): Query {
  const hasOwn = flag === 'single' || entity.options.singleton;
  return {
    ...queryToWire(entity, entity.options.queries?.[flag]),
    ...(hasOwn && queryToWire(entity, address.query)),
  };
}

/** The name of the parameter that says which page. */
export const positionOf = (paging: PagingDialect): string => paging.offset ?? paging.page;

/** The size of the pages that a query asks for, if that is known. */
export const sizeIn = (query: Query, paging: PagingDialect | undefined): number | undefined =>
  Number(query[paging?.limit ?? '']) || paging?.size;

/** `page: { limit }` as `page[limit]`, so that it takes the place of the dialect's own. */
function withFlatPaging(query: Query, paging: PagingDialect): Query {
  const [, root = ''] = /^(.+?)\[/.exec(positionOf(paging)) ?? [];
  const { [root]: nested, ...rest } = query;
  if (!isObject(nested)) return query;
  const flat = Object.entries(nested).map(([key, value]) => [`${root}[${key}]`, value] as const);
  return { ...rest, ...Object.fromEntries(flat) };
}

function firstPageOf({ paging, firstPage }: Dialect): Query {
  if (!paging) return { ...firstPage };
  const { limit, size, offset, first = offset ? 0 : 1 } = paging;
  return { [positionOf(paging)]: first, ...(limit && size && { [limit]: size }), ...firstPage };
}

/** What asks for a page by its number, counted from 1. */
function numberedPage(dialect: Dialect, query: Query, page: number): Query {
  const { paging } = dialect;
  const name = paging ? positionOf(paging) : 'page';
  const first = Number(firstPageOf(dialect)[name] ?? 1);
  const step = paging?.offset && page > 1 ? sizeIn(query, paging) : 1;
  if (!step)
    throw fail('invalid', `The offset of page ${page} is unknown. Set size in the dialect's paging.`);
  return { [name]: first + (page - 1) * step };
}

/** The query of a list's page. `page` is in the server's own spelling, so it is not renamed. */
export function listQuery(target: Target, page?: Query): Query {
  const { entity, address } = target;
  const { dialect = {}, queries } = entity.options;
  const filters = [queries?.list, address.query, parentFields(target)].map((each) => {
    const query = queryToWire(entity, each);
    return dialect.paging ? withFlatPaging(query, dialect.paging) : query;
  });
  const query = Object.assign(firstPageOf(dialect), ...filters) as Query;
  return { ...query, ...(address.page != null && numberedPage(dialect, query, address.page)), ...page };
}
