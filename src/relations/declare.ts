// Declares relations with `one` and `many`, which also hand the core the code that handles relations.
import type { Entity, Registry } from '../core/entities/registry';
import type { Relation } from '../core/entities/relation';
import { targetAt } from '../core/entities/target';
import { withBase } from '../core/entities/urls/query';
import { pathOf } from '../core/entities/urls/url';
import type { Relations } from '../core/host';
import { own } from '../core/json/json';
import { awaitIds, toIds } from './choosing';
import { hold, pointedAt } from './holding';
import { include, missing } from './including';
import { intake, takeIds } from './intake';
import { type Link, idsIn, linksFor, linksIn, targetOf } from './links';
import { toSend } from './sending';
import { show } from './showing';

/** What `one` and `many` take. */
export interface RelationOptions {
  /** The field that holds the ids, and under which they are sent. Default: the relation's own name. */
  key?: string;
  /** The value that clears the relation, for a server that ignores `null`, such as Redmine. Default: `null`. */
  none?: '' | 0;
}

type TypeOption = {
  /**
   * For several entities, the field that has the name or the plural of one of them. Default: the relation's name with
   * `Type`.
   */
  typeKey?: string;
};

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
    byKey: Object.fromEntries(
      links.flatMap(({ key, typeKey = key }) => [
        [key, true],
        [typeKey, true],
      ]),
    ),
    describe: (fields) =>
      Object.fromEntries(
        linksIn(entity, fields).map(({ key, name, to, typeKey }) => {
          const url = withBase(to.options.baseUrl ?? '', pathOf(targetAt(to, 'list', {})));
          return [key, { name, plural: to.plural, url, ...(typeKey && { typeKey }) }];
        }),
      ),
    toKey: swap('name', 'key'),
    toName: swap('key', 'name'),
    related: (target, value, name) =>
      linksIn(entity, value).flatMap((each) =>
        each.name === name ? idsIn(each, value).map((id) => targetOf(each, target, id)) : [],
      ),
    asEdits: (draft) =>
      links
        .flatMap(({ key, name }) => [key, name])
        .map((field) => ({ path: [field], value: own(draft, field), stamp: 0 })),

    withIds,
    intake,
    show,
    toSend,
    toIds,
    awaitIds,
    missing,
    include,
    pointedAt,
    hold,
  };
}

/**
 * A field that holds one record of an entity or of one of several entities, or `null`.
 * @example relations: { assignee: one('user', { key: 'assigneeId' }) }
 * @example relations: { owner: one(['user', 'team'], { key: 'ownerId', typeKey: 'ownerType' }) }
 */
export const one = <const Name extends string>(
  entity: Name | readonly [Name, ...Name[]],
  { key, none, typeKey }: RelationOptions & TypeOption = {},
): Relation<Name> => ({
  ...(typeof entity === 'string' ? { entity } : { entity: entity[0], entities: entity }),
  typeKey,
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
