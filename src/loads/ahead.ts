// Asks for a list's numbered pages side by side, when all of them have to be read again.
import { isPositionName } from '../conventions/next-pages';
import type { Target } from '../entities/target';
import { paginationOf } from '../entities/urls/pagination';
import { queryKey } from '../entities/urls/query';
import type { ParsedPage } from '../http/pages';
import { equal } from '../paths/json';
import type { PageRef, Paging } from '../store/slice';
import type { Pager } from './paging';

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

/** Has the pages that were loaded on their way before `readPages` comes to them. */
export class ReadAhead {
  readonly #getPage: Pager['getPage'];
  readonly #pages: (PageRef | undefined)[];
  readonly #replies: Promise<ParsedPage>[] = [];
  readonly #totals = new Set<number>();

  constructor(getPage: Pager['getPage'], { pages }: Paging) {
    this.#getPage = getPage;
    this.#pages = [undefined, ...pages];
  }

  /** Whether the pages have counted differently, so that rows have come or gone between them. */
  get hasShifted(): boolean {
    return this.#totals.size > 1;
  }

  readonly getPage: Pager['getPage'] = async (wanted) => {
    const index = this.#pages.findIndex((page) => equal(page, wanted));
    for (const page of this.#pages.slice(this.#replies.length, index + MAX_AHEAD)) {
      const reply = this.#getPage(page);
      // The list may end before it, and then nobody hears of its failure.
      reply.catch(() => undefined);
      this.#replies.push(reply);
    }
    const page = await (this.#replies[index] ?? this.#getPage(wanted));
    // Some servers count only the rows of the page.
    if (page.total !== null && page.total > page.rows.length) this.#totals.add(page.total);
    return page;
  };
}
