// Reads a list's pages, so that no row repeats and none is skipped.
import { isPastTheEnd } from '../../conventions/next-pages';
import type { Pager } from '../../engine/types/load';
import { fail, refusalOf } from '../../entities/failure';
import type { Target } from '../../entities/target';
import { inDevelopment } from '../../helpers/development';
import { EMPTY_PAGE, type ParsedPage } from '../../http/pages';
import type { Loaded } from '../../slice/actions';
import { NO_PAGES } from '../../slice/paging';
import type { PageRef, Paging } from '../../slice/slice';
import { warnOfGuessedEnd } from './advice';
import { ListBuilder } from './builder';

/** Whether a list has so many pages that reading them one by one is worth avoiding. */
export const isLong = ({ pages }: Paging): boolean => pages.length > 1;

/**
 * The index of the page at which `more` starts. Deleting rows pulls unseen rows back into the pages that are already
 * loaded, so those pages are read again.
 */
function firstUnreadPage({ pages, removed, pageSize, isNextUnknown }: Paging): number {
  return isNextUnknown ? 0 : Math.max(0, pages.length + 1 - Math.ceil(removed / pageSize));
}

/** Treats a page after the first as empty if the server's error, such as a 404, means that the list has ended. */
export const orEnd = (reply: Promise<ParsedPage>, mayBeOutOfRange: boolean): Promise<ParsedPage> =>
  reply.catch((error: unknown) => {
    if (isPastTheEnd(refusalOf(error).failure.status, mayBeOutOfRange))
      return { ...EMPTY_PAGE, isRefused: true };
    throw error;
  });

/** Fetches a page. A page past the end of the list comes back empty. */
export const getPageOrEnd = (
  { getPage }: Pager,
  page: PageRef | undefined,
  isGuessed: boolean,
): Promise<ParsedPage> => (page ? orEnd(getPage(page), isGuessed) : getPage(page));

/** Ends a list at a page that the server has refused or ignored. Throws if that shows our guess of `?page` to be wrong. */
function checkGuessedEnd(
  target: Target,
  list: ListBuilder,
  page: PageRef | undefined,
  isGuess: boolean,
): void {
  const { plural } = target.entity;
  if (isGuess && list.lacksRows)
    throw fail(
      'parse',
      `The server has more ${plural}, but does not give them for ?page=2. Set the dialect's paging.`,
    );
  inDevelopment(() => process.env.NODE_ENV !== 'production' && warnOfGuessedEnd(target, page));
}

/** Whether the page that was just added is the last, even though we could ask for another. */
function endsList(
  { entity }: Target,
  list: ListBuilder,
  asked: PageRef | undefined,
  { rows, next, total, isGuessed }: ParsedPage,
): boolean {
  // Stop at an empty page that links to itself, or that comes after the total is reached. Otherwise the list would
  // never end.
  if (!rows.length && (next === asked || list.isComplete)) return true;
  if (!isGuessed) return false;
  if (total !== null) return total > rows.length && list.length === total;
  return entity.options.dialect?.paging !== undefined && rows.length < list.pageSize;
}

/**
 * Reads a list's loaded pages again, and with `more` the next page too. With `isPartial`, it keeps the loaded pages and
 * only adds to them.
 */
export async function readPages(
  target: Target,
  former: Paging | undefined,
  { more, isPartial }: { more: boolean; isPartial: boolean },
  pager: Pager,
): Promise<Loaded> {
  const base = isPartial && former ? former : NO_PAGES;
  const loadedCount = former ? former.pages.length + 1 : 0;
  const start = isPartial && former ? firstUnreadPage(former) : 0;
  // If the list had ended, allow one more page: its last page may not say that it is the last.
  let wantedCount = more || !former?.next ? loadedCount + 1 : loadedCount;
  let repeatedRows = 0;
  let next = [undefined, ...base.pages, base.next][start];
  const pages = base.pages.slice(0, Math.max(0, start - 1));
  const list = new ListBuilder(target, base);

  for (let index = start; next !== null && index < wantedCount; index++) {
    const current: PageRef | undefined = next;
    const page = await getPageOrEnd(pager, current, list.isGuessed);
    // Once a second page has worked, the guess is right, and only a stale total can promise more rows.
    const isGuess = more && index === 1 && list.isGuessed && !target.entity.options.dialect?.paging;
    if (page.isRefused && isGuess && !list.isComplete) checkGuessedEnd(target, list, current, isGuess);
    const rowCount = page.rows.length;
    const lengthBefore = list.length;
    list.add(page);
    next = endsList(target, list, current, page) ? null : page.next;
    const isStepBack = isPartial && index < loadedCount;
    if (rowCount && list.length === lengthBefore && !isStepBack) {
      // A page has no new row if created rows have pushed known rows forward into it. If there are more repeats than
      // creates, the server is not paging as we expect, so the list ends here.
      repeatedRows += rowCount;
      if (repeatedRows > base.inserted + base.appended + pager.countCreates()) {
        if (more) checkGuessedEnd(target, list, current, isGuess);
        return list.finish({ pages, next: null });
      }
      wantedCount++;
    }
    if (current && (rowCount || next)) pages.push(current);
  }
  return list.finish({ pages, next: next ?? null });
}
