// Shows a record with its related records in the place of their ids.
import { type Id, isTemporary } from '../core/entities/keys';
import { type Target, recordOf } from '../core/entities/target';
import { type Viewer, notifyOwnerOf, resolveTarget } from '../core/host';
import { type Fields, equal, isArray, isObject } from '../core/json/json';
import { relocate } from '../core/slice/aliases';
import { shownIds } from '../core/slice/rows';
import { isHidden, shownValue } from '../core/slice/selectors';
import type { Slice } from '../core/slice/slice';
import { find } from '../core/slice/table';
import { type Link, idIn, linksIn, listed, storedIn, targetOf } from './links';

/** How a stored record was last shown. */
interface Shown {
  /** The key that it was shown at. */
  key: string;
  /** Who has looked at it, and the relations that were followed to reach it. */
  way: string;
  value: Fields;
  slice: Slice;
  /** The relations that the record has, and the records of those that have been read. */
  links: readonly Link[];
  read: [Link, Fields[]][];
}

/** The ways in which each stored record has been shown. Most have only one. They are freed with the record. */
const shownAs = new WeakMap<Fields, Shown[]>();

/** The target of a related record, after resolving temporary ids and aliases. */
export const follow = (
  { host, slice }: Omit<Viewer, 'target'>,
  link: Link,
  owner: Target,
  id: Id,
): Target => {
  const target = targetOf(link, owner, id);
  return host ? resolveTarget(host, target, slice) : relocate(target, undefined, slice.aliases);
};

/**
 * A relation's records or ids. Nested children come from the parent's list of them, unless a draft has chosen others.
 */
export function itemsAt(
  slice: Slice,
  link: Link,
  owner: Target,
  record: Fields,
): readonly unknown[] | undefined {
  const stored = storedIn(link, record);
  const items = stored === undefined ? undefined : listed(link, stored);
  if (!link.isChild || !link.isMany || !equal(stored, storedIn(link, shownValue(slice, owner.key))))
    return items;
  const { key, collection } = targetOf(link, owner);
  return shownIds(slice, key, collection) ?? items;
}

/**
 * Compares related records by reference, so that a user's notes are not walked again for each note that shows the user.
 */
const areSame = (a: readonly Fields[], b: readonly Fields[]): boolean =>
  a.length === b.length &&
  a.every((each, index) => each === b[index] || (Object.keys(each).length === 1 && equal(each, b[index])));

/** Whether two slices show the same records. A draft changes no record. */
const showSame = (a: Slice, b: Slice): boolean =>
  a.records === b.records && a.lists === b.lists && a.writes === b.writes && a.aliases === b.aliases;

/**
 * Whether a related record is deleted, or shown as deleted. A chosen row whose create has failed stays, so that the user
 * can remove it.
 */
export const isRemoved = (slice: Slice, { key, id }: Target): boolean =>
  (find(slice.records, key)?.deleted === true && !isTemporary(id)) || isHidden(slice, key);

/** Has the readers of `owner` notified when a key changes. */
const watch = ({ host }: Viewer, key: string, owner: Target): void =>
  host && notifyOwnerOf(host, key, owner.key);

/** A relation's records. A relation is followed only once on each way, so that a cycle ends. */
function relatedBy(
  viewer: Viewer,
  link: Link,
  owner: Target,
  record: Fields,
  followed: readonly string[],
): Fields[] {
  const { slice } = viewer;
  const step = `${owner.entity.name}.${link.name}`;
  const next = followed.includes(step) ? undefined : [...followed, step].sort();
  const related: Fields[] = [];
  for (const item of itemsAt(slice, link, owner, record) ?? []) {
    const target = follow(viewer, link, owner, idIn(link, item) as Id);
    watch(viewer, target.key, owner);
    if (isRemoved(slice, target)) continue;
    const stored = next && shownValue(slice, target.key);
    const shown =
      next && stored ? showRecord(viewer, target, stored, next) : { [link.to.idField]: target.id };
    related.push(isObject(item) ? { ...item, ...shown } : shown);
  }
  return related;
}

/** The relations for which a record has ids, or a list of children. */
function linksShown(viewer: Viewer, owner: Target, record: Fields): Link[] {
  return linksIn(owner.entity, record).filter((link) => {
    if (!link.isChild) return storedIn(link, record) !== undefined;
    const { key, collection } = targetOf(link, owner);
    for (const each of [key, collection]) watch(viewer, each, owner);
    return itemsAt(viewer.slice, link, owner, record) !== undefined;
  });
}

/** A relation's fields in a record: its ids, if they have a field of their own, and its records. */
function fieldsOf({ name, key, to, isMany, isUnknown }: Link, record: Fields, related: Fields[]): Fields {
  const all = (values: unknown[]): unknown => (isMany ? values : (values[0] ?? null));
  const hasIds = key !== name && key in record && !isUnknown;
  return hasIds
    ? { [key]: all(related.map((each) => each[to.idField])), [name]: all(related) }
    : { [name]: all(related) };
}

/** Gives a record the fields of a relation, which are worked out when one of them is first read. */
function addLazily(value: Fields, link: Link, read: () => Fields): void {
  let fields: Fields | undefined;
  for (const field of Object.keys(fieldsOf(link, value, []))) {
    const get = (): unknown => {
      fields ??= read();
      return fields[field];
    };
    Object.defineProperty(value, field, { get, enumerable: true, configurable: true });
  }
}

/**
 * Cyclic relations have exponentially many ways through them. So the relations of a related record are filled in only
 * when they are read, and only those that have been read decide whether it has changed.
 */
function showRecord(viewer: Viewer, owner: Target, record: Fields, followed: readonly string[]): Fields {
  const { host, slice } = viewer;
  if (!owner.entity.relations) return record;
  const isLive = host?.slice === slice;
  const memos = shownAs.get(record) ?? [];
  const viewedBy = isLive ? 'entry' : host ? 'render' : 'selector';
  const way = viewedBy + followed.join();
  const former = memos.find((each) => each.way === way && each.key === owner.key);
  if (former && showSame(former.slice, slice)) return former.value;
  const links = linksShown(viewer, owner, record);
  const isSame =
    former?.links.length === links.length &&
    former.links.every((link, index) => link.name === links[index]?.name && link.to === links[index].to) &&
    former.read.every(([link, related]) =>
      areSame(related, relatedBy(viewer, link, owner, record, followed)),
    );
  if (isSame) {
    former.slice = slice;
    return former.value;
  }
  const shown: Shown = { key: owner.key, way, value: { ...record }, slice, links, read: [] };
  for (const link of links) {
    const read = (now: Viewer): Fields => {
      const related = relatedBy(now, link, owner, record, followed);
      shown.read.push([link, related]);
      return fieldsOf(link, record, related);
    };
    if (followed.length)
      addLazily(shown.value, link, () => read({ ...viewer, slice: isLive ? host.slice : shown.slice }));
    else Object.assign(shown.value, read(viewer));
  }
  shownAs.set(record, [shown, ...memos.filter((each) => each !== former)]);
  return shown.value;
}

/** A record, a draft or a list's records, with their related records filled in. */
export function show<T extends Fields | Fields[]>(viewer: Viewer, data: T): T {
  const { target } = viewer;
  if (!isArray(data)) return showRecord(viewer, target, data, []) as T;
  return data.map((row) =>
    showRecord(viewer, recordOf(target, row[target.entity.idField] as Id), row, []),
  ) as T;
}
