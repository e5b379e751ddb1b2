// Each thing that a state object can be asked, as a function of its observer.
import type { Failure, Refusal } from '../entities/failure';
import { type Id, recordKey } from '../entities/keys';
import type { Query } from '../entities/query';
import { type Conflict, changedFields } from '../paths/edits';
import { type FieldErrors, describeErrors } from '../paths/errors';
import type { Fields } from '../paths/json';
import { isGone } from '../store/descendants';
import {
  conflictsOf,
  editsOf,
  isHidden,
  loadableOf,
  lookUp,
  queueOf,
  shownIds,
  shownValue,
} from '../store/selectors';
import type { Paging } from '../store/slice';
import { find } from '../store/table';
import { baseOf, draftValue } from './drafts';
import type { Entry } from './entry';
import type { Observer } from './observer';
import { PromiseState } from './promise-state';

/** Gives one property. `former` is what it gave last, and is kept if the new value equals it. */
export type Facet<T> = (observer: Observer, former?: T) => T;

const isList = (o: Observer): boolean => o.target.kind === 'list';
const isCreate = (o: Observer): boolean => o.target.kind === 'create';
const ownFailure = (o: Observer): Failure | undefined => loadableOf(o.slice, o.key)?.failure;
const isBusy = (o: Observer): boolean => !o.hydrating && o.engine.session.loads.has(o.key);
const pagingAt = (o: Observer, key: string): Paging | undefined => find(o.slice.lists, key)?.paging;

/** Whether the former list stands in for this one. */
export const previous: Facet<boolean> = (o) =>
  !!o.previous && !pagingAt(o, o.key) && !!pagingAt(o, o.previous) && (isBusy(o) || !ownFailure(o));

/** The key of the list on screen. */
export const shownKey: Facet<string> = (o) => (o.previous && previous(o) ? o.previous : o.key);

/** Whether the record is deleted, or shown as deleted. */
export const deleted: Facet<boolean> = ({ slice, target, key }) =>
  isGone(slice, target) || isHidden(slice, key);

const record: Facet<Fields | undefined> = (o, former) =>
  shownValue(o.slice, o.key) ?? ((o.entry.onDel || o.suspends) && deleted(o) ? former : undefined);

const listIds: Facet<readonly Id[] | undefined> = (o) => shownIds(o.slice, shownKey(o), o.target.collection);

/** A list's ids. */
export const ids: Facet<readonly Id[]> = (o) => o.select(listIds) ?? [];

/** A React key for each id. */
export const keys: Facet<readonly Id[]> = (o) =>
  o.select(ids).map((id) => find(o.slice.records, recordKey(o.target.collection, id))?.rowKey ?? id);

const rows: Facet<Fields[] | undefined> = (o) =>
  o.select(listIds) && (o.lookup = lookUp(o.slice, o.target.collection, o.select(ids), o.lookup)).rows;

/** Whether there is a value. For a list this reads no record. */
export const hasValue: Facet<boolean> = (o) => !!(isList(o) ? o.select(listIds) : o.select(record));

/** What an entry's `then` makes of a record or of rows. It gets a copy of the rows, which it may sort. */
export const transform = ({ then }: Entry, raw: Fields | Fields[] | undefined): unknown =>
  (raw && then ? then((Array.isArray(raw) ? [...raw] : raw) as never) : raw) ?? null;

/** The record or the rows, after `then`. */
export const value: Facet<unknown> = (o, former) => {
  const raw = isList(o) ? o.select(rows) : o.select(record);
  const { then } = o.entry;
  if (o.transformed && o.transformed[0] === raw && o.transformed[1] === then) return former;
  const result = transform(o.entry, raw);
  o.transformed = then && [raw, then];
  return result;
};

/** Whether a write is under way. */
export const saving: Facet<boolean> = ({ slice, key }) => queueOf(slice, key).length > 0;

/** Whether the first load is under way, or about to start. */
export const pending: Facet<boolean> = (o) =>
  !(o.target.idle || isCreate(o) || hasValue(o) || deleted(o)) &&
  (isBusy(o) || (!!o.entry.load && !(ownFailure(o) && (o.started || o.hydrating))));

/** Whether any other request is under way. */
export const refreshing: Facet<boolean> = (o) => saving(o) || previous(o) || (isBusy(o) && hasValue(o));

/** Whether any request is under way. */
export const loading: Facet<boolean> = (o) => pending(o) || refreshing(o);

/** How the latest write failed. */
export const refusal: Facet<Refusal | undefined> = ({ slice, key }) => find(slice.drafts, key)?.refusal;

/** How the latest load failed or, in create mode, the latest save. */
export const failure: Facet<Failure | null> = (o) =>
  (isCreate(o) ? refusal(o)?.failure : pending(o) || previous(o) ? null : ownFailure(o)) ?? null;

/** The latest write's failure, without what fields show themselves. */
export const draftReason: Facet<string | null> = (o) => {
  const refused = refusal(o);
  if (!refused) return null;
  const shown = new Set([...(o.engine.forms.get(o.key) ?? [])].map((part) => part.showsError && part.name));
  const rest = Object.entries(refused.fieldErrors).filter(([name]) => !shown.has(name));
  return describeErrors(refused.summary, rest) || 'Some fields need to be corrected.';
};

/** The failure's message. */
export const reason: Facet<string | null> = (o) =>
  isCreate(o) ? draftReason(o) : (failure(o)?.message ?? null);

/** Whether the latest load failed. */
export const rejected: Facet<boolean> = (o) => !!failure(o);

/** Whether the latest load brought a value. */
export const fulfilled: Facet<boolean> = (o) => hasValue(o) && !failure(o);

/** Whether a load has ended. */
export const settled: Facet<boolean> = (o) => hasValue(o) || rejected(o);

/** A list's filters. */
export const query: Facet<Query> = (o) => (o.target.address.query ?? {}) as Query;

/** Whether a list may have another page. */
export const hasMore: Facet<boolean> = (o) => {
  const { next, shifted = false } = pagingAt(o, shownKey(o)) ?? {};
  return !o.target.idle && (next !== null || shifted);
};

/** The backend's count, with the optimistic creates and deletes. */
export const total: Facet<number | null> = (o) => {
  const paging = pagingAt(o, shownKey(o));
  return paging?.total == null ? null : paging.total + o.select(ids).length - paging.ids.length;
};

/** The record with its unsaved edits. */
export const edited: Facet<Fields> = (o) => draftValue(o.slice, o.target, o.select(record));

/** The top-level fields that the draft changes. */
export const changes: Facet<Fields> = ({ slice, target, key }) =>
  changedFields(baseOf(slice, target), editsOf(slice, key));

/** Whether the draft changes anything. */
export const dirty: Facet<boolean> = (o) => Object.keys(o.select(changes)).length > 0;

/** The fields' errors. */
export const fieldErrors: Facet<FieldErrors> = (o) => refusal(o)?.fieldErrors ?? {};

/** The paths that someone else has changed too. */
export const conflicts: Facet<Record<string, Conflict>> = ({ slice, key }) => conflictsOf(slice, key);

type Flags = Pick<PromiseState, 'pending' | 'refreshing' | 'fulfilled' | 'rejected' | 'reason'>;
const WAS_READ = Symbol();
type Lazy<T> = PromiseState<T> & { [WAS_READ]?: true };

/** A `PromiseState` whose `value` counts only once it is read, so that showing `reason` does not render on each keystroke. */
const promiseOf =
  <T>(valueFacet: Facet<T>, flagsOf: Facet<Flags>): Facet<Lazy<T>> =>
  (o, former) => {
    const flags = flagsOf(o);
    const isSame =
      former && Object.entries(flags).every(([name, flag]) => former[name as keyof Flags] === flag);
    if (isSame && (!former[WAS_READ] || former.value === o.select(valueFacet))) return former;
    const state: Lazy<T> = new PromiseState<T>(flags);
    return Object.defineProperty(state, 'value', {
      get: (): T =>
        Object.defineProperties(state, {
          value: { value: o.select(valueFacet) },
          [WAS_READ]: { value: true },
        }).value,
    });
  };

/** The load as a `PromiseState`. */
export const data: Facet<PromiseState> = promiseOf(value, (o) => ({
  pending: pending(o),
  refreshing: refreshing(o),
  fulfilled: fulfilled(o),
  rejected: rejected(o),
  reason: reason(o),
}));

/** The draft and its latest write as a `PromiseState`. */
export const draft: Facet<PromiseState<Fields>> = promiseOf(edited, (o) => ({
  pending: false,
  refreshing: saving(o),
  fulfilled: !refusal(o),
  rejected: !!refusal(o),
  reason: draftReason(o),
}));
