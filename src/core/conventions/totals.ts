// Guesses how many rows and how many pages a list has in all.
import { snake } from '../json/casing';
import { type EntityNames, type Guessed, type ReplyParts, lookUpPaths } from './guess';

/** A count as a number, or `null` if the value is no count. Headers, and some bodies, give it as text. */
export const toCount = (value: unknown): number | null =>
  /^\d+$/.test(String(value)) ? Number(value) : null;

/** What a reply gives as the number of rows on all pages. */
export function findTotal(
  { body, headers }: ReplyParts,
  { plural }: EntityNames,
): Guessed<unknown> | undefined {
  return [
    ...lookUpPaths(Object.fromEntries(headers), ['x-total-count', 'x-wp-total']),
    ...lookUpPaths(body, [
      'total',
      'count',
      'meta.total',
      'totalElements',
      'page.totalElements',
      'total_count',
      'totalCount',
      `${plural}Count`,
      `${snake(plural)}_count`,
      'meta.count',
      'meta.pagination.total',
      'meta.filter_count',
    ]),
  ][0];
}

/** What a reply gives as the number of pages. */
export function findPageCount({ body, headers }: ReplyParts): Guessed<unknown> | undefined {
  return [
    ...lookUpPaths(Object.fromEntries(headers), ['x-wp-totalpages']),
    ...lookUpPaths(body, [
      'last_page',
      'meta.last_page',
      'totalPages',
      'page.totalPages',
      'total_pages',
      'meta.total_pages',
      'pages',
    ]),
  ].find(({ value }) => toCount(value) !== null);
}

/** Whether a total has a name that some servers use for the rows of one page. */
export const mayCountPage = ({ by }: Guessed<unknown>): boolean => /^(meta\.)?count$/.test(by);
