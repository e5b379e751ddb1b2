// Reads a list's pages, so that no row repeats and none is skipped.
import { isPastTheEnd } from '../../conventions/next-pages';
import type { Pager } from '../../engine/types/load';
import { refusalOf } from '../../entities/failure';
import type { Target } from '../../entities/target';
import { EMPTY_PAGE, type ParsedPage } from '../../http/pages';
import { inDevelopment } from '../../paths/development';
import type { Loaded } from '../../store/actions';
import type { PageRef, Paging } from '../../store/slice';
import { ListBuilder, NO_PAGES } from './builder';

/** Whether a list has so many pages that reading them one by one is worth avoiding. */
export const isLong = ({ pages }: Paging): boolean => pages.length > 1;

/** The index of the page at which `more` starts. Deleted rows have pulled unseen ones back into loaded pages. */
function firstUnreadPage({ pages, removed, pageSize, isNextUnknown }: Paging): number {
  return isNextUnknown ? 0 : Math.max(0, pages.length + 1 - Math.ceil(removed / pageSize));
}

/** The reply for a page after the first. It is empty if the server's refusal says that the list has ended. */
export const orEnd = (reply: Promise<ParsedPage>, mayBeOutOfRange: boolean): Promise<ParsedPage> =>
  reply.catch((error: unknown) => {
    if (isPastTheEnd(refusalOf(error).failure.status, mayBeOutOfRange)) return EMPTY_PAGE;
    throw error;
  });

/** A page, which is empty if it lies past the list's end. */
export const getPageOrEnd = (
  { getPage }: Pager,
  page: PageRef | undefined,
  isGuessed: boolean,
): Promise<ParsedPage> => (page ? orEnd(getPage(page), isGuessed) : getPage(page));

function warnOfIgnoredPage({ entity }: Target, page: PageRef | undefined): void {
  if (typeof page === 'object') {
    console.warn(
      `Reflorp: the page ${JSON.stringify(page)} of ${entity.plural} brought no new row, so the list ends here. ` +
        "If the server ignores that ?page parameter, name its own in the dialect's paging.",
    );
  }
}

/** Whether a page that has just been added ends its list, although there would be a way to ask for another. */
function endsList(
  { entity }: Target,
  list: ListBuilder,
  asked: PageRef | undefined,
  { rows, next, total, isGuessed }: ParsedPage,
): boolean {
  // An empty page that links to itself, or past all that was counted, would never let the list end.
  if (!rows.length && (next === asked || list.isComplete)) return true;
  if (!isGuessed || !entity.options.dialect?.paging) return false;
  return total === null ? rows.length < list.pageSize : total > rows.length && list.length === total;
}

/** Reads a list's loaded pages again, unless it `isPartial`, and with `more` its next one. */
export async function readPages(
  target: Target,
  former: Paging | undefined,
  { more, isPartial }: { more: boolean; isPartial: boolean },
  pager: Pager,
): Promise<Loaded> {
  const base = isPartial && former ? former : NO_PAGES;
  const loadedCount = former ? former.pages.length + 1 : 0;
  const start = isPartial && former ? firstUnreadPage(former) : 0;
  // A list that had ended is read until it ends again, since its last page may not say so.
  let wantedCount = more || !former?.next ? loadedCount + 1 : loadedCount;
  let repeatedRows = 0;
  let next = [undefined, ...base.pages, base.next][start];
  const pages = base.pages.slice(0, Math.max(0, start - 1));
  const list = new ListBuilder(target, base);

  for (let index = start; next !== null && index < wantedCount; index++) {
    const current: PageRef | undefined = next;
    const page = await getPageOrEnd(pager, current, list.isGuessed);
    const rowCount = page.rows.length;
    const lengthBefore = list.length;
    list.add(page);
    next = endsList(target, list, current, page) ? null : page.next;
    const isStepBack = isPartial && index < loadedCount;
    if (rowCount && list.length === lengthBefore && !isStepBack) {
      // Created rows push seen ones forward into the next pages. Nothing else explains a page without a new row.
      repeatedRows += rowCount;
      if (repeatedRows > base.inserted + base.appended + pager.countCreates()) {
        if (more)
          inDevelopment(() => process.env.NODE_ENV !== 'production' && warnOfIgnoredPage(target, current));
        return list.finish({ pages, next: null });
      }
      wantedCount++;
    }
    if (current && (rowCount || next)) pages.push(current);
  }
  return list.finish({ pages, next: next ?? null });
}
