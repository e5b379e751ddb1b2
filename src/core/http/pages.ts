// Finds the records, the next page and the total in a list's reply.
import { findRecords } from '../conventions/envelopes';
import { findNextPage, isCursor, isPageUrl } from '../conventions/next-pages';
import { findPageCount, findTotal, mayCountPage, toCount } from '../conventions/totals';
import { type Spelling, fromWire } from '../entities/spelling';
import { paginationOf } from '../entities/urls/pagination';
import type { Query } from '../entities/urls/query';
import { isArray } from '../json/json';
import { declaredIn } from './envelope';
import { parseLinks, resolveLink } from './links';
import { type Answer, type RecordReply, checkPlain, checkRecord, describe, rowOf } from './records';

/** A page's query or link, or `null` after the last page. */
type Next = Query | string | null;

/** A page of a list, parsed and validated. */
export interface ParsedPage {
  rows: RecordReply[];
  next: Next;
  total: number | null;
  /** How many pages there are, if the reply says so. */
  pageCount?: number | null;
  /** The reply does not say whether there is a `next` page. */
  isGuessed?: boolean;
  /** The server has refused the page, and we take that for the list's end. */
  isRefused?: boolean;
}

/** The page that stands for anything past a list's end. */
export const EMPTY_PAGE: ParsedPage = { rows: [], next: null, total: null };

function guessRecords({ reply: { body }, entity, refuse, guesses }: Answer): readonly unknown[] {
  const found = findRecords(body, entity);
  guesses.records = found?.by ?? null;
  if (!found) return refuse(`${describe(body)}, not a list of ${entity.plural}. Set a dialect with readList`);
  checkPlain(found.value[0], found.by, refuse);
  return found.value;
}

/** The next page as the reply names it, or `undefined` if the reply says nothing. */
function guessNext({ reply, entity, refuse, guesses }: Answer, wasLinked: boolean): Next | undefined {
  const links = parseLinks(reply.headers.get('link') ?? '');
  const { value: next, by = null } = findNextPage({ body: reply.body, links, wasLinked }) ?? {};
  guesses.next = by;
  if (typeof next === 'number') return { [paginationOf(entity).parameter]: next };
  if (typeof next === 'string' && (links.has('next') || isPageUrl(next))) return next;
  if (next) refuse(`${describe(next)} as the next page, not a URL. Set a dialect with readList`);
  return next === undefined ? undefined : null;
}

/**
 * Whether `next` is a link or a new cursor from the server. Only then may a list continue after an empty page, since a
 * dialect that just counts pages would never stop.
 */
function isFromServer(next: Next | undefined, query: Query): boolean {
  if (typeof next === 'string') return true;
  return Object.entries(next ?? {}).some(([name, value]) => isCursor(value) && value !== query[name]);
}

/**
 * Reads a page with the dialect's `readList`, and guesses whatever that leaves out. `wasLinked` says that the page was
 * requested by following a link.
 */
export function readPage(answer: Answer, wasLinked: boolean): ParsedPage {
  const { reply, entity, context, refuse } = answer;
  const { dialect } = entity.options;
  if (reply.status === 204) return EMPTY_PAGE;
  const page = dialect?.readList?.(reply, context);
  const records = page ? page.records : (declaredIn(answer, 'records') ?? guessRecords(answer));
  if (!isArray(records))
    return refuse(
      `${describe(reply.body)}, in which the dialect's ${page ? 'readList' : 'envelope'} found no records`,
    );
  const rows = records.map((record): RecordReply => {
    const spelling: Spelling = {};
    const value = checkRecord(fromWire(entity, record, spelling), entity, refuse);
    return rowOf(answer, value, spelling);
  });
  const declared = page?.total === undefined ? declaredIn(answer, 'total') : page.total;
  const guessed = declared === undefined ? findTotal(reply, entity) : undefined;
  if (declared === undefined) answer.guesses.total = guessed?.by ?? null;
  const total = toCount(guessed?.value ?? declared);
  const found = { rows, total, pageCount: toCount(findPageCount(reply)?.value) };
  const named = page?.next === undefined ? guessNext(answer, wasLinked) : page.next;
  const next = typeof named === 'string' ? resolveLink(named, reply.url, answer.origin.url) : named;
  if (!rows.length && !isFromServer(next, context.query)) return { ...found, next: null };
  // A preset treats a missing link as the end. But with a declared page size, more may follow if the total allows it.
  const mayGoOn =
    !wasLinked && dialect?.paging?.size !== undefined && (total === null || total > rows.length);
  if (next !== undefined && !(next === null && mayGoOn)) return { ...found, next };
  // Some servers count only the rows of the page. Declared paging has its own rule for that.
  const isTotalSure = guessed ? !dialect?.paging && !mayCountPage(guessed) : page?.total === undefined;
  if (isTotalSure && total === rows.length) return { ...found, next: null };
  return { ...found, next: paginationOf(entity).next(context.query, rows.length, total), isGuessed: true };
}
