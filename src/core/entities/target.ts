// Turns an entity's name and an entry's ids into a target: one record, list or create draft in the store.
import { pickBy } from '../helpers/objects';
import { type Fields, equal, toJson } from '../json/json';
import {
  type Id,
  type KeyKind,
  createKey,
  isTemporary,
  listKey,
  prefixUnder,
  recordKey,
  scopeOfKey,
  scopedName,
  unfilteredLists,
  viewOf,
} from './keys';
import { type Entity, type Registry, findEntity } from './registry';
import { scopeIn } from './scope';
import { type Query, queryKey } from './urls/query';

/** The options that say which record or list is meant. */
export interface Address {
  /** Which record. While it is `null` or `undefined`, the state is idle. */
  id?: Id | null;
  /**
   * The parent's id. While it is `null` or `undefined`, the state is idle. If the option is left out altogether, the
   * URL is not nested.
   */
  parentId?: Id | null;
  /** Ids by entity name, for depth and for several possible parents: `{ org: 1, board: 2 }`. */
  parents?: Readonly<Record<string, Id | null | undefined>>;
  /**
   * A `Query`, typed as `object` so that interfaces fit. For a list or a singleton, each query is stored separately.
   * For any other record, the query is only sent with its loads, and all queries share the stored record.
   * The exception is the keys in the entity's `scope`, which choose the record.
   */
  query?: object;
  /** Another collection of a list's records: `'feed'` is `/articles/feed`. */
  path?: string;
  /** Makes a list show that one page, counted from 1. */
  page?: number;
  /** Create mode: there is only a draft, and `save` POSTs it. */
  create?: boolean;
  /** Tells several create drafts apart. */
  draftKey?: Id;
}

/** One record, list or create draft. */
export interface Target {
  entity: Entity;
  kind: KeyKind;
  /** The key in the slice. It is empty while the target is idle. */
  key: string;
  collection: string;
  /** The values of the entity's `scope` keys. They go with every request. */
  scope: Query | undefined;
  /** Which way of loading the record this target uses: its query string, plus `@` and its alias if it has one. */
  view: string;
  id: Id | undefined;
  /** The id that loads put in the URL, such as `me`, if it is not the record's own id. */
  alias?: Id;
  /** The original target from the entry, if this target was resolved from it through an alias or a temporary id. */
  asked?: Target;
  parent: Target | undefined;
  /** Whether an id that it needs is missing. */
  idle: boolean;
  /** The target itself or its ancestor, whichever has a temporary id. */
  temporary: Target | undefined;
  address: Address & { defaults?: object };
}

/** Maps each optimistic row's temporary id to the real id that the server gave it. */
export type RealIds = ReadonlyMap<Id, Id>;

/** Caches each entity's latest parent target. It is keyed by the entity's options, so a new configuration resets it. */
const lastParents = new WeakMap<object, Target>();

/** The rows of a list all name the same parent, so its target is made once. */
function parentAt(
  entity: Entity,
  id: Address['id'],
  parents: Address['parents'],
  scope: Query | undefined,
  realIds?: RealIds,
): Target {
  const last = lastParents.get(entity.options);
  if (
    last &&
    last.address.id === id &&
    equal(last.address.parents, parents) &&
    equal(last.scope, scopeIn(entity, scope))
  )
    return last;
  const target = targetAt(entity, 'record', { id, parents: parents && { ...parents } }, realIds, scope);
  // A temporary id resolves to a real id later, so its target must not be cached.
  if (![id, ...Object.values(parents ?? {})].some(isTemporary)) lastParents.set(entity.options, target);
  return target;
}

function findParent(
  { name, parents: options }: Entity,
  address: Address,
  scope: Query | undefined,
  realIds?: RealIds,
): Target | undefined {
  const first = options[0];
  const second = options[1];
  const { parents, parentId } = address;
  // Ignoring the `parentId` would load every parent's records.
  if (!first && parentId != null)
    throw new Error(`"${name}" got a parentId. Give it a "parent" in the configuration.`);
  if (!first) return undefined;
  if (second && parentId != null) {
    throw new Error(`"${name}" has several parents, so replace parentId with parents: { ${first.name}: … }.`);
  }
  const named =
    parents &&
    (options.find((each) => parents[each.name] != null) ?? options.find((each) => each.name in parents));
  const entity = named ?? ('parentId' in address || (!second && first.options.singleton) ? first : undefined);
  return entity && parentAt(entity, parentId ?? parents?.[entity.name], parents, scope, realIds);
}

function keyOfList(
  collection: string,
  owner: string | undefined,
  query: string,
  { path, page }: Address,
): string {
  if (page != null && !(Number.isInteger(page) && page > 0))
    throw new Error(`A list's page is a whole number from 1, not ${JSON.stringify(page)}.`);
  const part = path || page ? queryKey({ at: path || undefined, page: page ?? undefined }) : '';
  return listKey(collection, owner, query, part);
}

/** The parts that make a target. */
type TargetParts = Pick<Target, 'entity' | 'kind' | 'address' | 'id' | 'alias' | 'parent' | 'scope'>;

/** Builds a target from its parts, and computes its key. */
export function place({ entity, kind, address, id, alias, parent: given, scope }: TargetParts): Target {
  const { name, flat, options } = entity;
  const isRecord = kind === 'record';
  const parent = given?.idle && isRecord && isShallow(entity) ? undefined : given;
  // A singleton has its whole query in its key anyway.
  const inKey = options.singleton ? undefined : scope;
  const own = inKey ? scopedName(name, queryKey(inKey)) : name;
  const collection = parent && !flat ? prefixUnder(parent.key) + own : own;
  const query =
    address.query && kind !== 'create'
      ? queryKey(inKey ? pickBy(address.query as Query, (key) => !Object.hasOwn(inKey, key)) : address.query)
      : '';
  const owner = flat ? parent?.key : undefined;
  let key: string;
  if (isRecord) key = recordKey(collection, options.singleton ? query : (id ?? ''));
  else if (kind === 'list') key = keyOfList(collection, owner, query, address);
  else key = createKey(collection, address.draftKey ?? '', owner);
  const idle = !!parent?.idle || (isRecord && !options.singleton && id === undefined);
  const target: Target = {
    entity,
    kind,
    key: idle ? '' : key,
    collection,
    scope,
    view: viewOf(isRecord && !options.singleton ? query : '', alias),
    id,
    alias,
    parent,
    idle,
    temporary: parent?.temporary,
    address,
  };
  if (isTemporary(id)) target.temporary = target;
  return target;
}

/** The target of this kind at an address. Its scope is taken from `values`, by default the address's query. */
export function targetAt(
  entity: Entity,
  kind: Target['kind'],
  address: Address,
  realIds?: RealIds,
  values = address.query,
): Target {
  const scope = scopeIn(entity, values);
  const given = kind === 'record' && !entity.options.singleton ? (address.id ?? undefined) : undefined;
  const id = given === undefined ? given : (realIds?.get(given) ?? given);
  return place({ entity, kind, address, id, scope, parent: findParent(entity, address, scope, realIds) });
}

/** Whether a single record's URL leaves the parent out. */
export const isShallow = ({ flat, options }: Entity): boolean =>
  flat && !!(options.shallow || options.parentField);

/** The target for an entity's name (a record) or plural (a list). If `list` is given, the wrong kind of name throws. */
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

/** The target of the record `id` under the same parent as `target`. A list's query is not passed on to its rows. */
export function recordOf({ entity, kind, address, parent, scope }: Target, id: Id | undefined): Target {
  const own = kind === 'list' ? {} : address;
  return place({
    entity,
    kind: 'record',
    address: own,
    id: entity.options.singleton ? undefined : id,
    parent,
    scope,
  });
}

/** The keys of the unfiltered lists that a new record of `target` belongs in. */
export const homeLists = ({ collection, entity, parent }: Target): string[] =>
  unfilteredLists(collection, entity.flat ? parent?.key : undefined);

/** A record's target without its query. A singleton keeps the query, which is part of its key. */
export const withoutQuery = (target: Target): Target =>
  target.view ? place({ ...target, address: { ...target.address, query: undefined } }) : target;

/** What a create draft starts from: the entry's defaults, merged over the entity's defaults. */
export function defaultsOf({ entity, address }: Target): Fields {
  if (!address.defaults) return entity.defaults;
  const own = toJson(address.defaults, ['defaults']) as Fields;
  return { ...entity.defaults, ...(entity.relations?.withIds(own) ?? own) };
}

/** The key of a record that has no parent in its key, in the same scope as the key `other`. */
export const keyBeside = (other: string, entity: Entity, id: Id): string =>
  place({
    entity,
    kind: 'record',
    address: {},
    id,
    parent: undefined,
    scope: scopeIn(entity, scopeOfKey(other)),
  }).key;
