// How lists follow the records that are created, moved and deleted.
import {
  type Id,
  collectionOf,
  formsOf,
  idOfKey,
  includesId,
  listKey,
  parseKey,
  prefixOf,
  withoutFilters,
} from '../../entities/keys';
import type { Insertion, Move, Removal } from '../actions';
import type { Paging } from '../slice';
import { find, scan } from '../table';
import { type Transaction, patched, put } from '../transaction';

/** Changes each loaded list of a collection. */
export function changePaging(
  tx: Transaction,
  collection: string,
  change: (paging: Paging, key: string) => Paging,
): void {
  for (const list of scan(tx.slice.lists, prefixOf(collection, 'list'))) {
    if (list.paging) put(tx, 'lists', list.key, patched(list, { paging: change(list.paging, list.key) }));
  }
}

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

/**
 * Puts a new record in its lists. A record that was not stored before cannot be in a list, so the search is skipped.
 */
export function insertInLists(tx: Transaction, key: string, insertion: Insertion): void {
  const mayBeListed = find(tx.before.records, key) !== undefined;
  changePaging(tx, collectionOf(key), (paging, list) => afterInsertion(paging, list, insertion, mayBeListed));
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

/** Removes records from every list. A list whose own key is among `keys`, as under a deleted parent, is emptied. */
export function removeFromLists(tx: Transaction, keys: readonly string[]): void {
  const gone = new Set(keys);
  for (const collection of new Set(keys.map((key) => parseKey(key).collection))) {
    changePaging(tx, collection, (paging, list) =>
      gone.has(list)
        ? patched(paging, { ids: [], appended: 0, next: null, total: 0, shifted: undefined })
        : afterRemoval(paging, collection, gone),
    );
  }
}

/** Whether a list's `total` says that some of its rows are not loaded. */
export const hasUnloadedRows = ({ ids, total }: Paging): boolean => total !== null && total > ids.length;

/** Before a record is deleted, lowers the `total` of the lists that count the record but have not loaded it. */
export function uncount(tx: Transaction, { key, lists }: Removal): void {
  if (find(tx.slice.records, key)?.deleted) return;
  changePaging(tx, collectionOf(key), (paging, list) => {
    if (!lists.includes(list) || !hasUnloadedRows(paging)) return paging;
    return includesId(paging.ids, idOfKey(key)) ? paging : { ...paging, total: (paging.total as number) - 1 };
  });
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

/** Moves a record from one parent's lists to another's. */
export function moveInLists(tx: Transaction, move: Move): void {
  changePaging(tx, collectionOf(move.key), (paging, list) => afterMove(paging, list, move));
}

/** Notes that a list may lack a row, until its pages are read again. */
export function shifted(tx: Transaction, key: string): void {
  const list = find(tx.slice.lists, key);
  if (list?.paging)
    put(tx, 'lists', key, { ...list, paging: { ...list.paging, shifted: true }, isInvalidated: true });
}
