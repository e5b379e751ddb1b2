// A list's rows, and what becomes of them when a record is created, moved, renamed or deleted.
import {
  type Id,
  collectionOf,
  formsOf,
  idOfKey,
  includesId,
  listKey,
  parseKey,
  recordKey,
  withoutFilters,
} from '../entities/keys';
import type { IdChange, Insertion, Move } from './actions';
import type { Paging, StoredList } from './slice';

/** A list with no rows and no further page. */
export const NO_PAGES: Paging = {
  ids: [],
  pages: [],
  next: null,
  total: null,
  pageSize: 1,
  appended: 0,
  inserted: 0,
  removed: 0,
};

/** Whether a list's `total` says that some of its rows are not loaded. */
export const hasUnloadedRows = ({ ids, total }: Paging): boolean => total !== null && total > ids.length;

/**
 * A list after a create. An unfiltered list gains the id. A filtered list only notes that its pages may have shifted.
 */
export function afterInsertion(
  paging: Paging,
  key: string,
  { id, lists, isFirst }: Insertion,
  mayBeListed = true,
): Paging {
  const { ids, appended, inserted, total } = paging;
  const unfilteredKey = withoutFilters(key);
  if (!lists.includes(unfilteredKey) || (mayBeListed && includesId(ids, id))) return paging;
  if (key !== unfilteredKey) return { ...paging, inserted: inserted + 1 };
  return {
    ...paging,
    ids: isFirst ? [id].concat(ids) : ids.concat(id),
    appended: isFirst ? appended : appended + 1,
    inserted: inserted + 1,
    total: total === null ? null : total + 1,
  };
}

/** A list without the records that have these keys. */
export function afterRemoval(paging: Paging, collection: string, keys: ReadonlySet<string>): Paging {
  const own = [...keys].filter((key) => parseKey(key).kind === 'record' && collectionOf(key) === collection);
  if (!own.length) return paging;
  const gone = new Set(own.flatMap((key) => formsOf(idOfKey(key))));
  const stays = (id: Id): boolean => !gone.has(id);
  const ids = paging.ids.filter(stays);
  const count = paging.ids.length - ids.length;
  if (!count) return paging;
  return {
    ...paging,
    ids,
    appended: paging.ids.slice(paging.ids.length - paging.appended).filter(stays).length,
    removed: paging.removed + count,
    total: paging.total === null ? null : Math.max(0, paging.total - count),
  };
}

/** A list after a move. The record joins its new parent's lists, and leaves those of other parents of that entity. */
export function afterMove(
  paging: Paging,
  list: string,
  { key, id, parent, parentEntity, listedIn, isFirst }: Move,
): Paging {
  const { collection, parent: owner } = parseKey(list);
  if (list === listedIn || collection !== collectionOf(key)) return paging;
  if (owner === parent)
    return afterInsertion(paging, list, { id, isFirst, lists: [listKey(collection, owner)] });
  return owner && parseKey(owner).entity === parentEntity
    ? afterRemoval(paging, collection, new Set([key]))
    : paging;
}

/** A list after the id of a record in its collection has changed. */
export function afterIdChange(paging: Paging, collection: string, { from, to, id }: IdChange): Paging {
  const keys = collectionOf(from) === collection ? paging.ids.map((each) => recordKey(collection, each)) : [];
  const index = keys.indexOf(from);
  if (index < 0) return paging;
  const ids = [...paging.ids];
  ids.splice(index, 1, ...(keys.includes(to) ? [] : [id]));
  return { ...paging, ids, appended: Math.min(paging.appended, ids.length) };
}

/** The keys of a list's rows. */
export const rowKeysOf = ({ key, paging }: StoredList): string[] => {
  const { collection } = parseKey(key);
  return paging?.ids.map((id) => recordKey(collection, id)) ?? [];
};
