// Builds a target's URLs.
import { renameKeys, snake } from './casing';
import type { EntityConfiguration, UrlRequest } from './configuration';
import { fail } from './failure';
import type { Id } from './keys';
import { type Query, withBase, withQuery } from './query';
import type { Entity } from './registry';
import { type Target, isShallow } from './target';

/** Which of an entity's five requests. */
export type Flag = UrlRequest['flags'][0];

/** Percent-encodes one segment of a path. URL parsers drop `.` and `..` even when encoded, so they are refused. */
export function segment(value: Id): string {
  if (typeof value === 'string' ? /^\.{0,2}$/.test(value) : !Number.isFinite(value))
    throw fail('invalid', `"${value}" cannot be an id in a URL. Pass a real id, or null.`);
  return `/${encodeURIComponent(value)}`;
}

function pathOf({ entity, kind, id, parent }: Target): string {
  const { path, singleton, parentField } = entity.options;
  const nested = parent && !(kind === 'record' ? isShallow(entity) : parentField);
  const name = path ?? (singleton ? entity.name : entity.plural);
  return `${nested ? pathOf(parent) : ''}/${name.replace(/^\/|\/$/g, '')}${id === undefined ? '' : segment(id)}`;
}

function configurationOf({ name, plural, parents }: Entity, target?: Target): EntityConfiguration {
  const parent = target?.parent?.entity ?? parents[0];
  const parentEntity = parent && configurationOf(parent, target?.parent);
  return { entity: name, plural, parentEntity, parentConfiguration: parentEntity };
}

function ancestorIds({ parent }: Target): Record<string, Id> {
  return parent
    ? { ...ancestorIds(parent), ...(parent.id !== undefined && { [parent.entity.name]: parent.id }) }
    : {};
}

/** The field that names the parent of a `parentField` entity, with its value. */
export const parentFields = ({ entity: { options }, parent }: Target): Query =>
  options.parentField && parent ? { [options.parentField]: parent.id } : {};

/** The query of a list's page. `page` is in the server's own spelling, so it is not renamed. */
export function listQuery(target: Target, page?: Query): Query {
  const { dialect } = target.entity.options;
  const filters = { ...target.address.query, ...parentFields(target) };
  return { ...dialect?.firstPage, ...(dialect?.snakeCase ? renameKeys(filters, snake) : filters), ...page };
}

/** The URL of one request. */
export function buildUrl(target: Target, flag: Flag, query: Query = {}): string {
  const { baseUrl = '', getUrl, dialect } = target.entity.options;
  const builtIn = pathOf(target) + (dialect?.trailingSlash ? '/' : '');
  const custom = getUrl?.({
    entityConfiguration: configurationOf(target.entity, target),
    id: target.id ?? false,
    parentId: target.parent?.id ?? false,
    parents: ancestorIds(target),
    query,
    flags: [flag],
  });
  return withBase(baseUrl, custom ?? withQuery(builtIn, query));
}
