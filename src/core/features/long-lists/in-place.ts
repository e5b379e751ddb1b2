// After updates, reads only a few pages of a list to see whether its rows are still in the same places.
import type { Pager } from '../../engine/types/load';
import type { Target } from '../../entities/target';
import type { ParsedPage } from '../../http/pages';
import { equal } from '../../json/json';
import { getPageOrEnd } from '../../loads/lists/pages';
import type { Loaded } from '../../slice/actions';
import { incomingRecord } from '../../slice/records/incoming';
import type { Paging } from '../../slice/slice';
import { hasNumberedPages } from './ahead';

/**
 * The indexes of the pages that would change if the updated records had moved, joined or left: each record's own page,
 * and the last page, which shifts when a row joins any earlier page. Cursor pages do not shift, so with cursors only
 * the total of a fully loaded list can reveal a new row.
 */
function tellingPages(target: Target, paging: Paging, updated: ReadonlySet<string>): number[] {
  const { ids, pages, pageSize, next, total } = paging;
  const own = ids.flatMap((id, index) => (updated.has(`${id}`) ? Math.floor(index / pageSize) : []));
  const hasAll = own.length === updated.size;
  const isCounted = next === null && total === ids.length;
  if (!hasAll && !isCounted && !hasNumberedPages(target, paging)) return [];
  return [...new Set(hasAll && total !== null ? own : [...own, pages.length])];
}

function isUnchanged({ entity }: Target, paging: Paging, index: number, page: ParsedPage): boolean {
  const { ids, pages, pageSize, total } = paging;
  const next = pages[index] ?? paging.next;
  const rowIds = page.rows.map(({ value }) => value[entity.idField]);
  // A list that ended with a full page may have another page by now.
  const mayGoOn = next === null && rowIds.length === pageSize && total !== ids.length;
  return (
    equal(rowIds, ids.slice(index * pageSize, (index + 1) * pageSize)) &&
    page.total === total &&
    (page.isGuessed ? !mayGoOn : equal(page.next, next))
  );
}

/**
 * Returns the list in its present order, with fresh rows from the pages that were read. Returns `undefined` if all
 * pages have to be read again.
 */
export async function readInPlace(
  target: Target,
  paging: Paging,
  updated: ReadonlySet<string>,
  pager: Pager,
): Promise<Loaded | undefined> {
  const { ids, pages, pageSize, inserted, removed, shifted } = paging;
  // A row's index gives its page only if the pages are full and no row has been added or removed.
  const hasFullPages = Math.ceil(ids.length / pageSize) === pages.length + 1;
  if (!hasFullPages || inserted || removed || shifted) return undefined;
  const indexes = tellingPages(target, paging, updated);
  if (!indexes.length) return undefined;

  const read = await Promise.all(indexes.map((index) => getPageOrEnd(pager, pages[index - 1], false)));
  if (!indexes.every((index, at) => isUnchanged(target, paging, index, read[at] as ParsedPage)))
    return undefined;
  const records = read.flatMap(({ rows }) => rows.map((row) => incomingRecord(target, row)));
  return { key: target.key, source: { kind: 'row' }, records, paging };
}
