// Requests a list's numbered pages in parallel, when all of them have to be read again.
import { isPositionName } from '../../conventions/next-pages';
import type { Pager } from '../../engine/types/load';
import type { Target } from '../../entities/target';
import { paginationOf } from '../../entities/urls/pagination';
import { queryKey } from '../../entities/urls/query';
import type { ParsedPage } from '../../http/pages';
import { equal } from '../../json/json';
import type { Paging } from '../../slice/slice';

/**
 * The most pages to request ahead. A request's timeout also runs while the browser queues it, so the queue must be
 * short.
 */
const MAX_AHEAD = 24;

/** Whether a list's pages are addressed by a number or an offset, and not by a cursor from the previous page. */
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
 * Makes a `getPage` that requests the following pages in advance. `totals` collects the total that each page reports:
 * if they differ, rows were added or removed between two requests.
 */
export function readAhead(pager: Pager, paging: Paging): Pick<Pager, 'getPage'> & { totals: Set<number> } {
  const pages = [undefined, ...paging.pages];
  const replies: Promise<ParsedPage>[] = [];
  const totals = new Set<number>();
  const getPage: Pager['getPage'] = async (wanted) => {
    const index = pages.findIndex((page) => equal(page, wanted));
    for (const page of pages.slice(replies.length, index + MAX_AHEAD)) {
      const reply = pager.getPage(page);
      // The list may end before this page. Then nobody awaits it, and its failure would be an unhandled rejection.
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
