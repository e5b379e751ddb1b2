// Builds a target's URLs.
import { dashed } from '../../json/casing';
import type { EntityConfiguration, Flag } from '../configuration';
import type { Dialect } from '../dialect';
import { fail } from '../failure';
import type { Id } from '../keys';
import type { Entity } from '../registry';
import { type Target, isShallow } from '../target';
import { type Query, encodeText, withBase, withQuery } from './query';

/** Percent-encodes one segment of a path. URL parsers drop `.` and `..` even when encoded, so they are refused. */
function segment(value: Id): string {
  if (typeof value === 'string' ? /^\.{0,2}$/.test(value) : !Number.isFinite(value))
    throw fail('invalid', `"${value}" cannot be an id in a URL. Pass a real id, or null.`);
  return `/${encodeText(value)}`;
}

/**
 * Whether a create's URL omits the parent, which the dialect's `writeRecord` then names in the body. A singleton parent
 * stays in the URL, since it has no id to put in the body.
 */
export function isFlatCreate({ entity: { options }, kind, parent }: Target): boolean {
  const isPossible =
    kind === 'create' && !options.singleton && !options.parentField && parent?.id !== undefined;
  return isPossible && options.dialect?.flatCreate === true;
}

const isNested = (target: Target): boolean =>
  target.kind === 'record'
    ? !isShallow(target.entity)
    : !target.entity.options.parentField && !isFlatCreate(target);

/** The path of a target, without the dialect's ending. */
export function pathOf(target: Target): string {
  const { entity, id, parent } = target;
  const { path, singleton, dialect } = entity.options;
  const own = singleton ? entity.name : entity.plural;
  const name = path?.replace(/^\/|\/$/g, '') ?? (dialect?.dashes ? dashed(own) : own);
  return `${parent && isNested(target) ? pathOf(parent) : ''}/${name}${id === undefined ? '' : segment(id)}`;
}

/** What ends each of a dialect's paths. */
const endingOf = ({ suffix = '', trailingSlash }: Dialect = {}, isCollection = false): string =>
  suffix + ((trailingSlash === 'lists' ? isCollection : trailingSlash) ? '/' : '');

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

function pathWithQuery(
  target: Target,
  flag: Flag,
  query: Query,
  more: string,
  isCollection: boolean,
): { builtIn: string; custom?: string } {
  const { getUrl, dialect } = target.entity.options;
  const builtIn = withQuery(pathOf(target) + more + endingOf(dialect, isCollection), query, dialect?.arrays);
  const custom = getUrl?.({
    entityConfiguration: configurationOf(target.entity, target),
    id: target.id ?? false,
    parentId: target.parent?.id ?? false,
    parents: ancestorIds(target),
    query,
    flags: [flag],
    url: builtIn,
  });
  return { builtIn, custom };
}

/** The URL of one request. */
export function buildUrl(target: Target, flag: Flag, query: Query): string {
  const { path = '' } = target.kind === 'list' ? target.address : {};
  const more = path.split('/').filter(Boolean).map(segment).join('');
  const isCollection = target.kind !== 'record' && !more && !target.entity.options.singleton;
  const { builtIn, custom } = pathWithQuery(target, flag, query, more, isCollection);
  return withBase(target.entity.options.baseUrl ?? '', custom ?? builtIn);
}

/** The URL of an action of a record or a list. Its name goes before whatever ends the path. */
export function actionUrl(target: Target, name: readonly Id[], query: Query): string {
  const { baseUrl = '', dialect } = target.entity.options;
  const { builtIn, custom } = pathWithQuery(
    target,
    target.kind === 'list' ? 'list' : 'single',
    {},
    '',
    false,
  );
  const [, path = '', slash = '', search = ''] = /^(.*?)(\/?)(\?.*)?$/s.exec(custom ?? builtIn) ?? [];
  // `getUrl` may add `.json` without a dialect's suffix. But if the id itself ends in `.json`, that is no suffix.
  const suffix = dialect?.suffix ?? (pathOf(target).endsWith('.json') ? '' : '.json');
  const end = suffix && path.endsWith(suffix) ? path.length - suffix.length : path.length;
  const url = path.slice(0, end) + name.map(segment).join('') + path.slice(end) + slash + search;
  return withBase(baseUrl, withQuery(url, query, dialect?.arrays));
}

/** The path of an endpoint that is no entity, with the dialect's ending and with a query in the server's spelling. */
export function endpointPath({ options: { dialect } }: Entity, path: string, query: Query): string {
  if (/^(\w+:|[/\\]{2})/.test(path.replace(/\s/g, '')))
    throw fail(
      'invalid',
      `"${path}" is no path under baseUrl. The login goes to no other server, so use fetch for that.`,
    );
  const [, start = '', search = ''] = /^\/?(.*?)(\?.*)?$/s.exec(path) ?? [];
  const ending = /(\/|\.[a-z]+)$/.test(start) ? '' : endingOf(dialect);
  return withQuery(`/${start}${ending}${search}`, query, dialect?.arrays);
}
