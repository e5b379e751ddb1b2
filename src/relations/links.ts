// Checks declared relations, and finds the records and lists that they point at.
import { type Id, narrowScopes } from '../entities/keys';
import { assertOption } from '../entities/options';
import { type Entity, type Registry, findEntity } from '../entities/registry';
import { scopeIn } from '../entities/scope';
import { type Target, place, targetAt } from '../entities/target';
import { type Fields, isObject, own } from '../paths/json';

/** A checked relation. */
export interface Link {
  name: string;
  key: string;
  to: Entity;
  isMany: boolean;
  none: '' | undefined;
  /** The related entity is nested under the owner's. */
  isChild: boolean;
}

/** Checks an entity's relations. */
export const linksFor = (entity: Entity, registry: Registry): Link[] =>
  Object.entries(entity.options.relations ?? {}).map(
    ([name, { entity: related, key = name, isMany, none }]) => {
      const to = findEntity(registry, related);
      const isChild = to.parents.includes(entity) && (isMany || !to.flat);
      const isNamed = to.flat || isChild || to.parents.every((parent) => parent.options.singleton);
      assertOption(
        isNamed && !to.options.singleton,
        `an id alone names no ${to.name} for "${name}" of "${entity.name}". It needs ids, and "shallow" or "parentField".`,
      );
      return { name, key, to, isMany, isChild, none };
    },
  );

/** An entity's checked relations. */
export const linksOf = (entity: Entity): Link[] => (own(entity.relations, 'links') ?? []) as Link[];

/** The id of a related record, given either the whole record or just its id. */
export const idIn = ({ to }: Link, given: unknown): unknown =>
  isObject(given) ? (given[to.idField] ?? given.id) : given;

/**
 * A stored record's value for a relation. A record that was stored before the relation was declared has whole records.
 */
export const storedIn = ({ key, name }: Link, value: Fields | undefined): unknown =>
  value?.[key] === undefined ? value?.[name] : value[key];

/** A relation's records or ids as an array, which is empty for `null` and for `''`. */
export const listed = (given: unknown): unknown[] => (given == null || given === '' ? [] : [given].flat());

/** The ids that a stored record has for a relation. */
export const idsIn = (link: Link, value: Fields | undefined): Id[] =>
  listed(storedIn(link, value)).map((each) => idIn(link, each) as Id);

/** A related record or, without `id`, the list of a record's children. It is in its owner's scope. */
export function targetOf({ to, isChild }: Link, owner: Target, id?: Id): Target {
  if (!isChild) return targetAt(to, 'record', { id }, undefined, owner.scope);
  // A child that all locales share must have the same key, whichever locale of its parent leads to it.
  const parent = owner.scope ? { ...owner, key: narrowScopes(owner.key, to.options.scope) } : owner;
  return place({
    entity: to,
    kind: id === undefined ? 'list' : 'record',
    address: {},
    id,
    parent,
    scope: scopeIn(to, owner.scope),
  });
}
