// Shows a record with its related records in the place of their ids.
import { addAt } from '../engine/readers';
import type { Viewer } from '../engine/relations';
import { type Id, isTemporary } from '../entities/keys';
import { type Target, recordOf } from '../entities/target';
import { currentTarget, relocate } from '../ids/current';
import { type Fields, equal, isArray, isObject } from '../paths/json';
import { pickBy } from '../paths/objects';
import { isHidden, shownIds, shownValue } from '../store/selectors';
import type { Slice } from '../store/slice';
import { find } from '../store/table';
import { type Link, idIn, linksIn, listed, storedIn, targetOf } from './links';

/** Caches how each stored record was last shown, by the relations followed to reach it. It is freed with the record. */
const shownAs = new WeakMap<Fields, Map<string, { slice: Slice; value: Fields }>>();

/** The target of a related record, after resolving temporary ids and aliases. */
export const follow = (
  { engine, slice }: Omit<Viewer, 'target'>,
  link: Link,
  owner: Target,
  id: Id,
): Target => {
  const target = targetOf(link, owner, id);
  return engine ? currentTarget(engine, target, slice) : relocate(target, undefined, slice.aliases);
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
function isSame(a: unknown, b: unknown): boolean {
  if (isArray(a) && isArray(b))
    return a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  return a === b || (Object.keys(a ?? {}).length === 1 && equal(a, b));
}

/** Whether a related record is deleted, or shown as deleted. A chosen row whose create has failed stays, so the user can remove it. */
const isRemoved = (slice: Slice, { key, id }: Target): boolean =>
  (find(slice.records, key)?.deleted === true && !isTemporary(id)) || isHidden(slice, key);

/**
 * Fields as they are sent. They lack the ids of related records that no longer show. An id and its type go together,
 * since either alone would name another record if someone else has changed the other.
 */
export function toSend(viewer: Viewer, fields: Fields): Fields {
  const { slice, target } = viewer;
  const record = { ...shownValue(slice, target.key), ...fields };
  const sent = { ...fields };
  for (const link of linksIn(target.entity, record)) {
    const { key, typeKey = key, isMany, none = null } = link;
    if (!(key in fields || typeKey in fields)) continue;
    Object.assign(
      sent,
      pickBy(record, (name) => name === key || name === typeKey),
    );
    const items = listed(link, record[key]);
    const shown = items.filter(
      (item) => !isRemoved(slice, follow(viewer, link, target, idIn(link, item) as Id)),
    );
    if (shown.length < items.length) sent[key] = isMany ? shown : none;
  }
  return sent;
}

function showRecord(viewer: Viewer, owner: Target, record: Fields, followed: string[]): Fields {
  const { engine, slice } = viewer;
  if (!owner.entity.relations) return record;
  const memos = shownAs.get(record) ?? new Map<string, { slice: Slice; value: Fields }>();
  const way = `${owner.key} ${!engine} ${followed.join()}`;
  const former = memos.get(way);
  if (former?.slice === slice) return former.value;
  const watch = (key: string): void => engine && addAt(engine.session.dependents, key, owner.key);

  const value = { ...record };
  const links = linksIn(owner.entity, record);
  for (const link of links) {
    const { name, key, to, isMany, isChild } = link;
    const step = `${owner.entity.name}.${name}`;
    if (isChild)
      for (const each of [targetOf(link, owner).key, targetOf(link, owner).collection]) watch(each);
    const related = itemsAt(slice, link, owner, record)?.flatMap<Fields>((item) => {
      const target = follow(viewer, link, owner, idIn(link, item) as Id);
      watch(target.key);
      if (isRemoved(slice, target)) return [];
      const stored = followed.includes(step) ? undefined : shownValue(slice, target.key);
      const shown = stored
        ? showRecord(viewer, target, stored, [...followed, step].sort())
        : { [to.idField]: target.id };
      return isObject(item) ? { ...item, ...shown } : shown;
    });
    if (!related) continue;
    const ids = related.map((each) => each[to.idField]);
    if (key in record && !link.isUnknown) value[key] = isMany ? ids : (ids[0] ?? null);
    value[name] = isMany ? related : (related[0] ?? null);
  }
  const kept =
    former && links.every(({ name }) => isSame(former.value[name], value[name])) ? former.value : value;
  shownAs.set(record, memos.set(way, { slice, value: kept }));
  return kept;
}

/** A record, a draft or a list's records, with their related records filled in. */
export function show<T extends Fields | Fields[]>(viewer: Viewer, data: T): T {
  const { target } = viewer;
  if (!isArray(data)) return showRecord(viewer, target, data, []) as T;
  return data.map((row) =>
    showRecord(viewer, recordOf(target, row[target.entity.idField] as Id), row, []),
  ) as T;
}
