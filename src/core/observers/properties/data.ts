// The server's data, as an entry shows it.
import { loadsOf } from '../../engine/load-queues';
import { isWholeUnloaded } from '../../engine/origins';
import { relationsOf, withRelated } from '../../engine/relations';
import type { Load } from '../../engine/types/load';
import type { Failure } from '../../entities/failure';
import { type Id, recordKey } from '../../entities/keys';
import type { Query } from '../../entities/urls/query';
import type { Fields } from '../../json/json';
import { isGone } from '../../slice/descendants';
import { shownIds } from '../../slice/rows';
import { isHidden, isLoadedAlone, loadableOf, shownValue } from '../../slice/selectors';
import type { Paging } from '../../slice/slice';
import { find } from '../../slice/table';
import type { EntryView, Property } from '../view';

const pagingAt = ({ slice }: EntryView, key: string): Paging | undefined => find(slice.lists, key)?.paging;

/** The record's id. */
export const id: Property<Id | undefined> = ({ target }) => target.id;

/** The parent's id. */
export const parentId: Property<Id | undefined> = ({ target }) => target.parent?.id;

/** Why the target's latest load failed. */
export const loadFailure: Property<Failure | undefined> = ({ slice, target }) =>
  loadableOf(slice, target)?.failure;

const runningLoads = ({ engine, target, observer }: EntryView): Load[] =>
  (observer.isHydrating ? undefined : loadsOf(engine).get(target.key))?.filter(
    (load) => !load.isQuiet && load.target.view === target.view,
  ) ?? [];

/** Whether a load of the target is under way. */
export const isFetching: Property<boolean> = (view) => runningLoads(view).length > 0;

/**
 * Whether a load is under way that someone is waiting for, so that it hides an earlier failure. A load that repeats by
 * itself does not, or the error and "loading" would take turns.
 */
export const isTryingAgain: Property<boolean> = (view) =>
  runningLoads(view).some(
    ({ cause }) => !['poll', 'focus', 'reconnect', 'after-write'].includes(cause.reason),
  );

/** Whether the entry has `load`, and has not had the chance to start it yet. */
export const isAboutToLoad: Property<boolean> = ({ entry, observer: { subscription, committed } }) =>
  Boolean(entry.load) && !(subscription.hasStarted && committed.entry.load);

/** Whether the record is known only from lists, pushes or related records, which may leave fields out. */
export const partial: Property<boolean> = ({ engine, slice, key }) => {
  const stored = find(slice.records, key);
  return stored?.value !== undefined && !isLoadedAlone(stored) && !isWholeUnloaded(engine, key);
};

/** Whether the rest of a partial record is on its way. */
export const isCompleting: Property<boolean> = (view) =>
  (isAboutToLoad(view) || isFetching(view)) && partial(view);

/** Whether `keepPrevious` is showing the former list while this list loads. */
export const previous: Property<boolean> = (view) => {
  const { previousKey } = view.observer;
  if (!previousKey || pagingAt(view, view.key) || !pagingAt(view, previousKey)) return false;
  return isTryingAgain(view) || !loadFailure(view);
};

/** The key of the list on screen. */
export const shownKey: Property<string> = (view) =>
  previous(view) ? (view.observer.previousKey as string) : view.key;

/** Whether the record is deleted, or shown as deleted. */
export const deleted: Property<boolean> = ({ slice, target, key }) =>
  isGone(slice, target) || isHidden(slice, key);

/** The record. An entry with `onDel`, or a Suspense hook, keeps showing a deleted record until it unmounts. */
export const record: Property<Fields | undefined> = (view, former) =>
  shownValue(view.slice, view.key) ??
  ((view.entry.onDel || view.observer.suspense) && deleted(view) ? former : undefined);

const loadedIds: Property<readonly Id[] | undefined> = (view) =>
  shownIds(view.slice, shownKey(view), view.target.collection);

/** A list's ids. */
export const ids: Property<readonly Id[]> = (view) => view.select(loadedIds) ?? [];

/** A React key for each id. */
export const keys: Property<readonly Id[]> = (view) =>
  view.select(ids).map((id) => find(view.slice.records, recordKey(view.target.collection, id))?.rowKey ?? id);

const rows: Property<Fields[] | undefined> = (view) =>
  view.select(loadedIds) &&
  view.observer.valueCache.rows(view.slice, view.target.collection, view.select(ids));

/** Whether the first load is still waiting for the related records that `include` names. */
const isIncluding: Property<boolean> = (view, former = !view.entry.initialData) =>
  former && (!isStored(view) || Boolean(relationsOf(view.target)?.missing(view.engine, view).length));

const isStored: Property<boolean> = (view) =>
  (view.target.kind === 'list' ? view.select(loadedIds) : view.select(record)) !== undefined;

const isHeldBack: Property<boolean | undefined> = (view) =>
  view.entry.include && view.entry.load && view.select(isIncluding);

/** Whether there is a value. For a list this reads no record. */
export const hasValue: Property<boolean> = (view) => !isHeldBack(view) && isStored(view);

const stored: Property<Fields | Fields[] | undefined> = (view) =>
  view.target.kind === 'list' ? view.select(rows) : view.select(record);

const related: Property<Fields | Fields[] | undefined> = (view) =>
  isHeldBack(view) ? undefined : withRelated(view, stored(view));

/** The record or the rows, with their related records, and after `then`. */
export const value: Property<unknown> = (view) => {
  const data = view.target.entity.relations ? view.select(related) : stored(view);
  return view.entry.then ? view.observer.valueCache.transform(view.entry, data) : (data ?? null);
};

/** A list's filters. */
export const query: Property<Query> = (view) => (view.target.address.query ?? {}) as Query;

/** Whether a list may have another page. */
export const hasMore: Property<boolean> = (view) => {
  const { next, shifted = false } = pagingAt(view, shownKey(view)) ?? {};
  return !view.target.idle && (next !== null || shifted);
};

/** The backend's count, with the optimistic creates and deletes. */
export const total: Property<number | null> = (view) => {
  const paging = pagingAt(view, shownKey(view));
  return paging?.total == null ? null : paging.total + view.select(ids).length - paging.ids.length;
};

/** How many pages a list with `page` has. */
export const pageCount: Property<number | null> = (view) => pagingAt(view, shownKey(view))?.pageCount ?? null;
