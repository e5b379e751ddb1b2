// Declares relations with `one` and `many`, which also hand the core the code that handles relations.
import type { Relations } from '../engine/relations';
import type { Entity, Registry } from '../entities/registry';
import type { Relation } from '../entities/relation';
import { own } from '../paths/json';
import { awaitIds, toIds } from './choosing';
import { hold } from './holding';
import { include, missing } from './including';
import { intake, takeIds } from './intake';
import { type Link, idsIn, linksFor, targetOf } from './links';
import { dropDeleted, show } from './showing';

/** What `one` and `many` take. */
export interface RelationOptions {
  /** The field that holds the ids, and under which they are sent. Default: the relation's own name. */
  key?: string;
  /** The value that clears the relation, for a server that ignores `null`, such as Redmine. Default: `null`. */
  none?: '';
}

function link(entity: Entity, registry: Registry): Relations & { links: Link[] } {
  const links = linksFor(entity, registry);
  const swap = (from: 'name' | 'key', to: 'name' | 'key') => (path: string) =>
    path.replace(/^[^.]+/, (field) => links.find((each) => each[from] === field)?.[to] ?? field);
  const withIds: Relations['withIds'] = (defaults) =>
    takeIds(links, defaults, (problem) => {
      throw new Error(`The defaults of "${entity.name}" have ${problem}.`);
    });
  entity.defaults = withIds(entity.defaults);
  return {
    links,
    byKey: Object.fromEntries(links.map(({ key, name, to }) => [key, { name, plural: to.plural }])),
    toKey: swap('name', 'key'),
    toName: swap('key', 'name'),
    related: (target, value, name) =>
      links.flatMap((each) =>
        each.name === name ? idsIn(each, value).map((id) => targetOf(each, target, id)) : [],
      ),
    asEdits: (draft) =>
      links
        .flatMap(({ key, name }) => [key, name])
        .map((field) => ({ path: [field], value: own(draft, field), stamp: 0 })),

    withIds,
    intake,
    show,
    withoutDeleted: dropDeleted,
    toIds,
    awaitIds,
    missing,
    include,
    hold,
  };
}

/**
 * A field that holds one record of an entity, or `null`.
 * @example relations: { assignee: one('user', { key: 'assigneeId' }) }
 */
export const one = <const Name extends string>(
  entity: Name,
  { key, none }: RelationOptions = {},
): Relation<Name> => ({
  entity,
  key,
  none,
  isMany: false,
  link,
});

/**
 * A field that holds an array of an entity's records.
 * @example relations: { tags: many('tag', { key: 'tagIds' }) }
 */
export const many = <const Name extends string>(entity: Name, options?: RelationOptions): Relation<Name> => ({
  ...one(entity, options),
  isMany: true,
});
