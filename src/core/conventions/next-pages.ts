// Guesses which page follows a list's reply, and where a list ends.
import { own } from '../json/json';
import { type Guessed, type Guesses, firstGuess, lookUpPaths } from './guess';

/** One page's reply. */
export interface PageReply {
  body: unknown;
  /** The URLs in its `Link` header, by relation. */
  links: ReadonlyMap<string, string>;
  /** Whether this page was requested by following a link from the server. */
  wasLinked: boolean;
}

/** The query parameter for a page number, if the dialect names none. */
export const PAGE_PARAMETER = 'page';

const firstAt = (body: unknown, paths: string[]): unknown => lookUpPaths(body, paths)[0]?.value;

/** Where a body may name its next page. */
export const NEXT_PATHS = ['next', 'links.next', 'next_page_url'];

const nextIn = (body: unknown): unknown => firstAt(body, NEXT_PATHS);

const linkHeader = ({ links }: PageReply): string | undefined => links.get('next');

function nextField({ body }: PageReply): unknown {
  const next = nextIn(body);
  return next || next === 0 ? next : undefined;
}

/** Spring's pages count from 0, so asking for `?page=2` after the first page would skip one. */
function springPage({ body }: PageReply): number | null | undefined {
  const number = firstAt(body, ['number', 'page.number']);
  const pages = firstAt(body, ['totalPages', 'page.totalPages']);
  // A `Slice` is not counted, and only says whether it is the last.
  const isLast = typeof pages === 'number' ? Number(number) + 1 >= pages : own(body, 'last');
  if (typeof isLast !== 'boolean' || !own(body, 'content')) return undefined;
  if (isLast) return null;
  return typeof number === 'number' ? number + 1 : undefined;
}

/** A server that names its other pages, but no next page, has reached the end. */
function noNext({ body, links, wasLinked }: PageReply): null | undefined {
  const namesPages = wasLinked || nextIn(body) !== undefined || links.has('last') || links.has('prev');
  return namesPages || own(body, 'has_more') === false ? null : undefined;
}

const NEXT_PAGES: Guesses<PageReply, unknown> = [linkHeader, nextField, springPage, noNext];

/** What a reply names as its next page, usually a URL or a number. The value is `null` after the last page. */
export const findNextPage = (reply: PageReply): Guessed<unknown> | undefined => firstGuess(NEXT_PAGES, reply);

/** Whether a text is a page's URL, and not a bare cursor. */
export const isPageUrl = (text: string): boolean => /^(https?:|\/)|\?/.test(text);

/** Whether a parameter's value is a cursor that the server has made, and not a number. */
export const isCursor = (value: unknown): boolean => typeof value === 'string' && !/^\d*$/.test(value);

/** Whether a parameter's name is a common one for a page's number or offset. */
export const isPositionName = (name: string): boolean =>
  /^(_?page|offset|page\[(number|offset)])$/.test(name);

/** Whether the refusal of a later page means that the list has ended. Some servers say so with a 400. */
export const isPastTheEnd = (status: number | null, mayBeOutOfRange: boolean): boolean =>
  status === 404 || (status === 400 && mayBeOutOfRange);
