// Works out which page comes after a list's reply.
import type { PagingDialect } from '../entities/dialect';
import { positionOf, sizeIn } from '../entities/queries';
import type { Query } from '../entities/query';
import { own } from '../paths/json';
import { firstAt } from '../paths/path';
import { parseLinks } from './links';
import { type Answer, describe } from './records';

/** A page's query or link, or `null` after the last. */
export type Next = Query | string | null;

/** The next page as the reply names it, or `undefined` if it says nothing. `linked` says that a link led to it. */
export function namedNext({ reply, entity, refuse }: Answer, linked: boolean): Next | undefined {
  const { body, headers } = reply;
  const { paging } = entity.options.dialect ?? {};
  const name = paging ? positionOf(paging) : 'page';
  const links = parseLinks(headers.get('link') ?? '');
  const next = links.get('next') ?? firstAt(body, 'next links.next next_page_url');
  if (typeof next === 'number') return { [name]: next };
  if (typeof next === 'string' && /^(https?:|\/)|\?/.test(next)) return next;
  if (next) refuse(`${describe(next)} as the next page, not a URL. Set a dialect with readList`);
  // Spring's pages count from 0, so a guess of `?page=2` would skip one.
  const number = firstAt(body, 'number page.number');
  const pages = firstAt(body, 'totalPages page.totalPages');
  if (typeof number === 'number' && typeof pages === 'number' && own(body, 'content')) {
    return number + 1 < pages ? { [name]: number + 1 } : null;
  }
  const isLast =
    next !== undefined || linked || links.has('last') || links.has('prev') || own(body, 'has_more') === false;
  return isLast ? null : undefined;
}

/** The page after one with `count` rows, by the dialect's `paging`. */
export function countedNext(paging: PagingDialect, query: Query, count: number, total: number | null): Next {
  const name = positionOf(paging);
  const position = Number(query[name]);
  const size = sizeIn(query, paging) ?? count;
  const passed = position - (paging.first ?? (paging.offset ? 0 : 1));
  const next = { [name]: position + (paging.offset ? count : 1) };
  // A server may give fewer rows than an entry asks for. The dialect's own size it does give.
  if (total === null) return count < Math.min(size, paging.size ?? 0) || count > size ? null : next;
  // Some servers count only the rows of the page.
  if (total === count && count === sizeIn(query, paging)) return next;
  const isLast = paging.offset
    ? passed + count >= total
    : (passed + 1) * count >= total || passed * size + count === total;
  return isLast ? null : next;
}

/** Whether the server has made up the way to a page. A dialect that counts pages would count on for ever. */
export function isLink(next: Next | undefined, query: Query): boolean {
  if (typeof next === 'string') return true;
  return Object.entries(next ?? {}).some(
    ([name, value]) => typeof value === 'string' && value !== query[name] && !/^\d*$/.test(value),
  );
}
