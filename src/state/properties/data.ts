// The server's data, as an entry shows it.
import { relationsOf, withRelated } from '../../engine/relations';
import type { Failure } from '../../entities/failure';
import { type Id, recordKey } from '../../entities/keys';
import type { Query } from '../../entities/urls/query';
import type { Fields } from '../../paths/json';
import { isGone } from '../../store/descendants';
import { isHidden, loadableOf, shownIds, shownValue } from '../../store/selectors';
import type { Paging } from '../../store/slice';
import { find } from '../../store/table';
import type { Observed, Property } from '../observed';

const pagingAt = ({ slice }: Observed, key: string): Paging | undefined => find(slice.lists, key)?.paging;

/** The record's id. */
export const id: Property<Id | undefined> = ({ target }) => target.id;

/** The parent's id. */
export const parentId: Property<Id | undefined> = ({ target }) => target.parent?.id;

/** Why the target's latest load failed. */
export const loadFailure: Property<Failure | undefined> = ({ slice, target }) =>
  loadableOf(slice, target)?.failure;

/** Whether a load of the target is under way. */
export const isFetching: Property<boolean> = ({ engine, target, isHydrating }) => {
  const loads = isHydrating ? undefined : engine.session.loads.get(target.key);
  return loads?.some((load) => !load.isQuiet && load.target.view === target.view) ?? false;
};

/** Whether the former list stands in for this one. */
export const previous: Property<boolean> = (o) => {
  if (!o.previousKey || pagingAt(o, o.key) || !pagingAt(o, o.previousKey)) return false;
  return isFetching(o) || !loadFailure(o);
};

/** The key of the list on screen. */
export const shownKey: Property<string> = (o) => (o.previousKey && previous(o) ? o.previousKey : o.key);

/** Whether the record is deleted, or shown as deleted. */
export const deleted: Property<boolean> = ({ slice, target, key }) =>
  isGone(slice, target) || isHidden(slice, key);

/** The record. An entry with `onDel`, and a Suspense hook, keep a deleted one until they unmount. */
export const record: Property<Fields | undefined> = (o, former) =>
  shownValue(o.slice, o.key) ?? ((o.entry.onDel || o.suspends) && deleted(o) ? former : undefined);

const loadedIds: Property<readonly Id[] | undefined> = (o) =>
  shownIds(o.slice, shownKey(o), o.target.collection);

/** A list's ids. */
export const ids: Property<readonly Id[]> = (o) => o.select(loadedIds) ?? [];

/** A React key for each id. */
export const keys: Property<readonly Id[]> = (o) =>
  o.select(ids).map((id) => find(o.slice.records, recordKey(o.target.collection, id))?.rowKey ?? id);

const rows: Property<Fields[] | undefined> = (o) =>
  o.select(loadedIds) && o.valueCache.rows(o.slice, o.target.collection, o.select(ids));

/** Whether the first load still waits for what the entry includes. */
const isIncluding: Property<boolean> = (o, former = !o.entry.initialData) =>
  former && (!isStored(o) || Boolean(relationsOf(o.target)?.missing(o).length));

const isStored: Property<boolean> = (o) =>
  (o.target.kind === 'list' ? o.select(loadedIds) : o.select(record)) !== undefined;

const isHeldBack: Property<boolean | undefined> = (o) =>
  o.entry.include && o.entry.load && o.select(isIncluding);

/** Whether there is a value. For a list this reads no record. */
export const hasValue: Property<boolean> = (o) => !isHeldBack(o) && isStored(o);

const stored: Property<Fields | Fields[] | undefined> = (o) =>
  o.target.kind === 'list' ? o.select(rows) : o.select(record);

const related: Property<Fields | Fields[] | undefined> = (o) =>
  isHeldBack(o) ? undefined : withRelated(o, stored(o));

/** The record or the rows, with their related records, and after `then`. */
export const value: Property<unknown> = (o) => {
  const data = o.target.entity.relations ? o.select(related) : stored(o);
  return o.entry.then ? o.valueCache.transform(o.entry, data) : (data ?? null);
};

/** A list's filters. */
export const query: Property<Query> = (o) => (o.target.address.query ?? {}) as Query;

/** Whether a list may have another page. */
export const hasMore: Property<boolean> = (o) => {
  const { next, shifted = false } = pagingAt(o, shownKey(o)) ?? {};
  return !o.target.idle && (next !== null || shifted);
};

/** The backend's count, with the optimistic creates and deletes. */
export const total: Property<number | null> = (o) => {
  const paging = pagingAt(o, shownKey(o));
  return paging?.total == null ? null : paging.total + o.select(ids).length - paging.ids.length;
};

/** How many pages a list with `page` has. */
export const pageCount: Property<number | null> = (o) => pagingAt(o, shownKey(o))?.pageCount ?? null;
