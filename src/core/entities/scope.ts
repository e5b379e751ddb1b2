// An entity's `scope`: the query keys, such as `locale`, that choose which record an id means.
import { hasKeys, pickBy } from '../helpers/objects';
import { own } from '../json/json';
import type { Entity } from './registry';
import type { Query } from './urls/query';

/** The values that a query has for an entity's scope keys, if it has any. */
export function scopeIn({ options: { scope } }: Entity, query: object | undefined): Query | undefined {
  const values =
    scope &&
    query &&
    pickBy(query as Query, (name) => scope.includes(name) && own(query, name) !== undefined);
  return hasKeys(values) ? values : undefined;
}
