// Checks declared relations, and finds the records and lists that they point at.
import { namesEntity } from '../core/conventions/foreign-keys';
import { type Id, narrowScopes } from '../core/entities/keys';
import { assertOption } from '../core/entities/options';
import { type Entity, type Registry, findEntity } from '../core/entities/registry';
import { scopeIn } from '../core/entities/scope';
import { type Target, place, targetAt } from '../core/entities/target';
import { type Fields, isArray, isObject, own } from '../core/json/json';

/** A checked relation. */
export interface Link {
  name: string;
  key: string;
  to: Entity;
  isMany: boolean;
  none: '' | 0 | undefined;
  /** The related entity is nested under the owner's. */
  isChild: boolean;
  /** For a relation to several entities: the field that says which, and a link for each of them. */
  typeKey?: string;
  choices?: Link[];
  /** The record's type names none of those entities, so the relation shows nothing. */
  isUnknown?: boolean;
}

/** Checks an entity's relations. */
export const linksFor = (entity: Entity, registry: Registry): Link[] =>
  Object.entries(entity.options.relations ?? {}).map(([name, relation]) => {
    const { entities, key = name, typeKey = entities && `${name}Type`, isMany, none } = relation;
    const where = `"${name}" of "${entity.name}"`;
    assertOption(
      entities ? entities.length && !isMany : !typeKey,
      `${where} can have several entities and a typeKey only as one(['user', 'team']).`,
    );
    const choices = (entities ?? [relation.entity]).map((related): Link => {
      const to = findEntity(registry, related);
      const isChild = to.parents.includes(entity) && (isMany || !to.flat);
      const isNamed = to.flat || isChild || to.parents.every((parent) => parent.options.singleton);
      assertOption(
        isNamed && !to.options.singleton,
        `an id alone names no ${to.name} for ${where}. It needs ids, and "shallow" or "parentField".`,
      );
      return { name, key, to, isMany, isChild, none, typeKey };
    });
    return { ...(choices[0] as Link), choices: entities && choices };
  });

/** Whether a type, such as `Team` or `teams`, is that of a link's entity. */
export const isTypeOf = ({ to }: Link, type: unknown): boolean =>
  namesEntity(type, [to.name, to.plural, to.options.path ?? to.name]);

/** The link for one type. For a relation to a single entity, that is the link itself. */
export const linkForType = (link: Link, type: unknown): Link =>
  link.choices ? (link.choices.find((each) => isTypeOf(each, type)) ?? { ...link, isUnknown: true }) : link;

/** An entity's relations, each leading to the entity that a record's type names. */
export const linksIn = (entity: Entity, record: Fields | undefined): Link[] =>
  linksOf(entity).map((link) => (link.typeKey ? linkForType(link, record?.[link.typeKey]) : link));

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

/** A relation's records or ids as an array, which is empty for `null`, `''` and the relation's `none`. */
export function asArray({ none }: Link, given: unknown): unknown[] {
  if (given == null || given === '' || (none === 0 && (given === 0 || given === '0'))) return [];
  return isArray(given) ? given : [given];
}

/** Like `asArray`, but also empty if the record's type names none of the relation's entities. */
export const listed = (link: Link, given: unknown): unknown[] => (link.isUnknown ? [] : asArray(link, given));

/** The ids that a stored record has for a relation. */
export const idsIn = (link: Link, value: Fields | undefined): Id[] =>
  listed(link, storedIn(link, value)).map((each) => idIn(link, each) as Id);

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
