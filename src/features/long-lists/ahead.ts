// Asks for a list's numbered pages side by side, when all of them have to be read again.
import { isPositionName } from '../../conventions/next-pages';
import type { Pager } from '../../engine/types/load';
import type { Target } from '../../entities/target';
import { paginationOf } from '../../entities/urls/pagination';
import { queryKey } from '../../entities/urls/query';
import type { ParsedPage } from '../../http/pages';
import { equal } from '../../paths/json';
import type { Paging } from '../../store/slice';

/** Each request's timeout also runs while the browser holds it back, so not too many may wait. */
const MAX_AHEAD = 24;

/** Whether a list's pages are found by a number or an offset, and not by what the page before has said. */
export function hasNumberedPages({ entity }: Target, { pages }: Paging): boolean {
  const { parameter } = paginationOf(entity);
  const isPosition = ([name, value]: [string, string]): boolean =>
    /^\d+$/.test(value) && (name === parameter || isPositionName(name));
  return pages.every((page) => {
    const query = typeof page === 'string' ? page.replace(/^[^?]*/, '') : queryKey(page);
    return [...new URLSearchParams(query)].some(isPosition);
  });
}

/**
 * A `getPage` that has the following pages on their way before they are asked for. `totals` are what the pages have
 * counted: if they differ, rows have come or gone between two pages.
 */
export function readAhead(pager: Pager, paging: Paging): Pick<Pager, 'getPage'> & { totals: Set<number> } {
  const pages = [undefined, ...paging.pages];
  const replies: Promise<ParsedPage>[] = [];
  const totals = new Set<number>();
  const getPage: Pager['getPage'] = async (wanted) => {
    const index = pages.findIndex((page) => equal(page, wanted));
    for (const page of pages.slice(replies.length, index + MAX_AHEAD)) {
      const reply = pager.getPage(page);
      // The list may end before this page, and then nobody hears of its failure.
      reply.catch(() => undefined);
      replies.push(reply);
    }
    const page = await (replies[index] ?? pager.getPage(wanted));
    // Some servers count only the rows of the page.
    if (page.total !== null && page.total > page.rows.length) totals.add(page.total);
    return page;
  };
  return { getPage, totals };
}
