// Turns a name and an entry's ids into the one thing in the store that they mean.
import { type Id, TEMPORARY, escapeId, recordKey } from './keys';
import { queryString } from './query';
import { type Entity, type Registry, findEntity } from './registry';

/** The options that say which record or list is meant. */
export interface Address {
  /** Which record. While it is `null` or `undefined`, the state is idle. */
  id?: Id | null;
  /** Whose record or list. While it is `null` or `undefined`, the state is idle. Without the key, the URL is not nested. */
  parentId?: Id | null;
  /** Ids by entity name, for depth and for several possible parents: `{ org: 1, board: 2 }`. */
  parents?: Readonly<Record<string, Id | null | undefined>>;
  /** A list's filters: a `Query`, which may be typed by an interface. Each is a list of its own. */
  query?: object;
  /** Create mode: there is only a draft, and `save` POSTs it. */
  create?: boolean;
  /** Tells several create drafts apart. */
  draftKey?: Id;
}

/** One record, list or create draft. */
export interface Target {
  entity: Entity;
  kind: 'record' | 'list' | 'create';
  /** Empty while it is idle. */
  key: string;
  collection: string;
  /** A record's query string. */
  query: string;
  id: Id | undefined;
  parent: Target | undefined;
  /** Whether an id that it needs is missing. */
  idle: boolean;
  /** Itself or the ancestor whose id is temporary. */
  temporary: Target | undefined;
  address: Address;
}

/** The ids that optimistic rows have got, by their temporary id. */
export type RealIds = ReadonlyMap<Id, Id>;

function findParent(
  { name, parents: options }: Entity,
  address: Address,
  realIds?: RealIds,
): Target | undefined {
  const [first, second] = options;
  const { parents, parentId } = address;
  // Ignoring it would load every parent's records.
  if (!first && parentId != null)
    throw new Error(`"${name}" got a parentId. Give it a "parent" in the configuration.`);
  if (!first) return undefined;
  if (second && parentId != null) {
    throw new Error(`"${name}" has several parents, so replace parentId with parents: { ${first.name}: … }.`);
  }
  const entity =
    options.find((each) => parents?.[each.name] != null) ??
    options.find((each) => parents && each.name in parents) ??
    ('parentId' in address || (!second && first.options.singleton) ? first : undefined);
  return entity && targetAt(entity, 'record', { id: parentId ?? parents?.[entity.name], parents }, realIds);
}

const markAndRest = (kind: Target['kind'], { query, draftKey }: Address): string =>
  kind === 'list' ? `?${queryString(query ?? {}, true)}` : `+${escapeId(draftKey ?? '')}`;

/** The target of this kind at an address. */
export function targetAt(entity: Entity, kind: Target['kind'], address: Address, realIds?: RealIds): Target {
  const { name, flat, options } = entity;
  const isRecord = kind === 'record';
  const given = isRecord && !options.singleton ? (address.id ?? undefined) : undefined;
  const id = given === undefined ? given : (realIds?.get(given) ?? given);
  let parent = findParent(entity, address, realIds);
  if (parent?.idle && isRecord && isShallow(entity)) parent = undefined;

  const collection = parent && !flat ? `${parent.key}/${name}` : name;
  const key = isRecord
    ? recordKey(collection, id ?? '')
    : collection + markAndRest(kind, address) + (parent && flat ? `@${parent.key}` : '');
  const idle = !!parent?.idle || (isRecord && !options.singleton && id === undefined);
  const target: Target = {
    entity,
    kind,
    key: idle ? '' : key,
    collection,
    query: '',
    id,
    parent,
    idle,
    temporary: parent?.temporary,
    address,
  };
  if (typeof id === 'string' && id.startsWith(TEMPORARY)) target.temporary = target;
  return target;
}

/** Whether a single record's URL leaves the parent out. */
export const isShallow = ({ flat, options }: Entity): boolean =>
  flat && !!(options.shallow || options.parentField);

/** The target that a name or a plural means. With `list`, a name of the other kind is an error. */
export function locate(
  registry: Registry,
  name: string,
  address: Address,
  realIds?: RealIds,
  list?: boolean,
): Target {
  const entity = findEntity(registry, name);
  const isList = name !== entity.name;
  if (list === !isList) {
    throw new Error(
      isList
        ? `"${name}" names a list. For one record, use "${entity.name}".`
        : `"${name}" names one record. ${entity.options.singleton ? 'It has no list' : `For the list, use "${entity.plural}"`}.`,
    );
  }
  for (const parent in address.parents) findEntity(registry, parent);
  return targetAt(entity, isList ? 'list' : address.create ? 'create' : 'record', address, realIds);
}

/** The same target, with the real ids of any optimistic rows that have got one since. */
export const relocate = (target: Target, realIds: RealIds): Target =>
  target.temporary ? targetAt(target.entity, target.kind, target.address, realIds) : target;

/** A record with the same parent as `target`. */
export const recordOf = (target: Target, id: Id | undefined, realIds?: RealIds): Target =>
  targetAt(target.entity, 'record', { ...target.address, id }, realIds);

/** The keys of the unfiltered lists that a new record of `target` belongs in. */
export const homeLists = ({ collection, entity, parent }: Target): string[] =>
  entity.flat && parent ? [`${collection}?`, `${collection}?@${parent.key}`] : [`${collection}?`];
