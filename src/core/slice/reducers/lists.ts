// How lists follow the records that are created, moved and deleted.
import { collectionOf, idOfKey, includesId, parseKey, prefixOf } from '../../entities/keys';
import type { Insertion, Move, Removal } from '../actions';
import { afterInsertion, afterMove, afterRemoval, hasUnloadedRows } from '../paging';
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
 * Puts a new record in its lists. A record that was not stored before cannot be in a list, so the search is skipped.
 */
export function insertInLists(tx: Transaction, key: string, insertion: Insertion): void {
  const mayBeListed = find(tx.before.records, key) !== undefined;
  changePaging(tx, collectionOf(key), (paging, list) => afterInsertion(paging, list, insertion, mayBeListed));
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

/** Before a record is deleted, lowers the `total` of the lists that count the record but have not loaded it. */
export function uncount(tx: Transaction, { key, lists }: Removal): void {
  if (find(tx.slice.records, key)?.deleted) return;
  changePaging(tx, collectionOf(key), (paging, list) => {
    if (!lists.includes(list) || !hasUnloadedRows(paging)) return paging;
    return includesId(paging.ids, idOfKey(key)) ? paging : { ...paging, total: (paging.total as number) - 1 };
  });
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
