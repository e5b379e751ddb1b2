// The ways to ask for a page when the server gives no link to it: by number, by offset, or by our guess.
import { PAGE_PARAMETER } from '../../conventions/next-pages';
import type { PagingDialect } from '../dialect';
import type { Entity } from '../registry';
import type { Query } from './query';

/** One way of paging. */
export interface Pagination {
  /** The parameter that says which page. */
  parameter: string;
  /** The query for the first page. */
  firstPage: Query;
  /** The size of the pages that a query asks for, if that is known. */
  sizeIn(query: Query): number | undefined;
  /** How much the parameter grows after a page with `rowCount` rows. */
  step(rowCount: number | undefined): number | undefined;
  /** The query for the page after the page that `query` returned, or `null` after the last page. */
  next(query: Query, rowCount: number, total: number | null): Query | null;
}

/** How the dialect's paging parameter counts: in pages or in rows. */
interface Counting {
  first: number;
  step: Pagination['step'];
  /** Whether a page is the last. `passed` is how far the parameter has moved from the first page. */
  reachesTotal(passed: number, rowCount: number, size: number, total: number): boolean;
}

const BY_NUMBER: Counting = {
  first: 1,
  step: () => 1,
  reachesTotal: (passed, rowCount, size, total) =>
    (passed + 1) * rowCount >= total || passed * size + rowCount === total,
};

const BY_OFFSET: Counting = {
  first: 0,
  step: (rowCount) => rowCount,
  reachesTotal: (passed, rowCount, _, total) => passed + rowCount >= total,
};

/** Used if the dialect has no `paging`. Only an empty or a repeated page then ends the list. */
const BY_GUESS: Pagination = {
  parameter: PAGE_PARAMETER,
  firstPage: {},
  sizeIn: () => undefined,
  step: () => 1,
  next: (query) => ({ [PAGE_PARAMETER]: Number(query[PAGE_PARAMETER] ?? 1) + 1 }),
};

function declared(paging: PagingDialect, parameter: string, counting: Counting): Pagination {
  const { limit = '', size, first = counting.first } = paging;
  const { step } = counting;
  const sizeIn = (query: Query): number | undefined => Number(query[limit]) || size;
  const isLast = (query: Query, rowCount: number, total: number | null): boolean => {
    const asked = sizeIn(query) ?? rowCount;
    // A server may cap the size that an entry asks for, so a page is short only if it is also below the dialect's size.
    if (total === null) return rowCount < Math.min(asked, size ?? 0) || rowCount > asked;
    // Some servers report the page's row count as the total, so a full page may not be the last.
    if (total === rowCount && rowCount === sizeIn(query)) return false;
    return counting.reachesTotal(Number(query[parameter]) - first, rowCount, asked, total);
  };
  return {
    parameter,
    firstPage: { [parameter]: first, ...(limit && size && { [limit]: size }) },
    sizeIn,
    step,
    next: (query, rowCount, total) =>
      isLast(query, rowCount, total)
        ? null
        : { [parameter]: Number(query[parameter]) + (step(rowCount) as number) },
  };
}

/** How an entity's lists are paged. */
export function paginationOf({ options }: Entity): Pagination {
  const paging = options.dialect?.paging;
  if (!paging) return BY_GUESS;
  return paging.offset === undefined
    ? declared(paging, paging.page, BY_NUMBER)
    : declared(paging, paging.offset, BY_OFFSET);
}
