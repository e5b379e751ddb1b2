// Builds a request's query from the dialect's paging, the entity's fixed query and the entry's query.
import { renameKeys } from '../../json/casing';
import { isObject } from '../../json/json';
import type { Flag } from '../configuration';
import { fail } from '../failure';
import type { Entity } from '../registry';
import { casingOf } from '../spelling';
import type { Target } from '../target';
import { type Pagination, paginationOf } from './pagination';
import { type Query, withoutUndefined } from './query';

/** A query from the app, in the wire's spelling. */
export function queryToWire({ options }: Entity, query: object = {}): Query {
  const casing = casingOf(options.dialect);
  const defined = withoutUndefined(query as Query);
  return casing ? renameKeys(defined, casing.toWire) : defined;
}

/** The field that names the parent of a `parentField` entity, with its value. */
export const parentFields = ({ entity: { options }, parent }: Target): Query =>
  options.parentField && parent ? { [options.parentField]: parent.id } : {};

/**
 * The query of a request for one record. The entry's query is sent with loads, and with every request of a singleton.
 */
export function recordQuery({ entity, address, scope }: Target, flag: Flag): Query {
  const hasOwn = flag === 'single' || entity.options.singleton;
  return {
    ...queryToWire(entity, entity.options.queries?.[flag]),
    ...queryToWire(entity, scope),
    ...(hasOwn && queryToWire(entity, address.query)),
  };
}

/** Flattens `page: { limit }` to `page[limit]`, so that it overrides the dialect's parameter of the same name. */
function withFlatPaging(query: Query, { parameter }: Pagination): Query {
  const [, root = ''] = /^(.+?)\[/.exec(parameter) ?? [];
  const { [root]: nested, ...rest } = query;
  if (!isObject(nested)) return query;
  const flat = Object.entries(nested).map(([key, value]) => [`${root}[${key}]`, value] as const);
  return { ...rest, ...Object.fromEntries(flat) };
}

/** The query for a page number, counted from 1. */
function numberedPage(pagination: Pagination, firstPage: Query, query: Query, page: number): Query {
  const { parameter } = pagination;
  const step = page > 1 ? pagination.step(pagination.sizeIn(query)) : 1;
  if (!step)
    throw fail('invalid', `The offset of page ${page} is unknown. Set size in the dialect's paging.`);
  return { [parameter]: Number(firstPage[parameter] ?? 1) + (page - 1) * step };
}

/** The query of a list's page. `page` is in the server's own spelling, so it is not renamed. */
export function listQuery(target: Target, page?: Query): Query {
  const { entity, address } = target;
  const { dialect = {}, queries } = entity.options;
  const pagination = paginationOf(entity);
  const filters = [queries?.list, target.scope, address.query].map((each) => {
    const query = queryToWire(entity, each);
    return dialect.paging ? withFlatPaging(query, pagination) : query;
  });
  const firstPage = { ...pagination.firstPage, ...dialect.firstPage };
  const query = Object.assign({}, firstPage, ...filters, parentFilterOf(target)) as Query;
  return {
    ...query,
    ...(address.page != null && numberedPage(pagination, firstPage, query, address.page)),
    ...page,
  };
}

/** What narrows a `parentField` entity's list to its parent's records, in the server's spelling. */
export function parentFilterOf(target: Target): Query {
  const { parentFilter = '{field}' } = target.entity.options.dialect ?? {};
  return renameKeys(queryToWire(target.entity, parentFields(target)), (field) =>
    parentFilter.replace('{field}', field),
  );
}
