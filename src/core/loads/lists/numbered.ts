// Reads the single page that a list with `page` shows, and works out how many pages there are.
import type { Engine } from '../../engine/engine';
import type { Pager } from '../../engine/types/load';
import { fail } from '../../entities/failure';
import { parseKey, prefixOfPages } from '../../entities/keys';
import type { Target } from '../../entities/target';
import { paginationOf } from '../../entities/urls/pagination';
import { listQuery } from '../../entities/urls/queries';
import type { ParsedPage } from '../../http/pages';
import type { Loaded } from '../../slice/actions';
import type { Paging, Slice } from '../../slice/slice';
import { find, scan } from '../../slice/table';
import { ListBuilder } from './builder';
import { orEnd } from './pages';

/** The most rows that any page of the same list has had. */
function largestPage({ lists }: Slice, { key, parent }: Target): number {
  const own = scan(lists, prefixOfPages(key)).filter(
    (list) => !parent || parseKey(list.key).parent === parent.key,
  );
  return Math.max(0, ...own.map(({ paging }) => paging?.pageSize ?? 0));
}

const askedSize = (target: Target): number | undefined =>
  paginationOf(target.entity).sizeIn(listQuery(target));

function countPages(
  slice: Slice,
  target: Target,
  page: ParsedPage,
  former: Paging | undefined,
): number | null {
  const { rows, total, next, isGuessed, pageCount } = page;
  const number = target.address.page as number;
  if (pageCount != null) return pageCount;
  if (rows.length && next === null) return number;
  if (total === null) {
    if (rows.length) return null;
    // An empty page lies past the end. If this page had rows until now, the page before it must be the last.
    const wasLast = number === 1 || (former !== undefined && former.ids.length + former.removed > 0);
    return wasLast ? number - 1 : (former?.pageCount ?? null);
  }
  const asked = askedSize(target);
  const isFull = rows.length > 0 && (!isGuessed || asked !== undefined);
  const size = isFull ? rows.length : (asked ?? Math.max(rows.length, largestPage(slice, target)));
  return size || !total ? Math.ceil(total / (size || 1)) : null;
}

/** Reads a list with `page`. */
export async function readNumbered(engine: Engine, target: Target, pager: Pager): Promise<Loaded> {
  const wasLoaded = find(engine.slice.lists, target.key)?.paging !== undefined;
  const page = await (target.address.page === 1
    ? pager.getPage(undefined)
    : orEnd(pager.getPage(undefined), wasLoaded));
  return numberedList(engine.slice, target, page);
}

/** Builds a list with `page` from the server's reply for that page. */
export function numberedList(slice: Slice, target: Target, page: ParsedPage): Loaded {
  const { address, entity } = target;
  const { next, rows, total } = page;
  const former = find(slice.lists, target.key)?.paging;
  const isIgnored = typeof next === 'string' && !entity.options.dialect?.paging && !/[?&]page=/.test(next);
  if (isIgnored && address.page !== 1)
    throw fail(
      'parse',
      `The server does not page ${entity.plural} by ?page, but as ${next}. Set the dialect's paging.`,
    );
  const size = askedSize(target) ?? Infinity;
  if (rows.length > size && address.page !== 1)
    throw fail(
      'parse',
      `The server gave ${rows.length} ${entity.plural} for a page of ${size}. Check the dialect's paging.`,
    );
  const pageCount = countPages(slice, target, page, former);
  const list = new ListBuilder(target);
  list.add({ ...page, total: rows.length ? total : (total ?? former?.total ?? null) });
  const isLast = pageCount !== null && (address.page as number) >= pageCount;
  return list.finish({ pages: [], next: isLast ? null : next, ...(pageCount !== null && { pageCount }) });
}
