// Finds the records, the next page and the total in a list's reply.
import { snake } from '../entities/casing';
import type { Reply } from '../entities/dialect';
import type { Query } from '../entities/query';
import type { Entity } from '../entities/registry';
import { type Fields, isArray, own } from '../paths/json';
import { valuesAt } from '../paths/path';
import { parseLinks } from './links';
import { type Answer, type Refuse, checkPlain, checkRecord, describe, fromWire } from './records';

/** A page, checked. */
export interface ParsedPage {
  records: Fields[];
  next: Query | string | null;
  total: number | null;
  /** The reply does not say whether there is a `next` page. */
  isGuessed?: boolean;
}

/** What lies past a list's end. */
export const EMPTY_PAGE: ParsedPage = { records: [], next: null, total: null };

const firstAt = (body: unknown, paths: string): unknown =>
  valuesAt(body, paths).find((value) => value !== undefined);

function findRecords(body: unknown, { plural }: Entity, refuse: Refuse): readonly unknown[] {
  if (isArray(body)) return body;
  const keys = new Set([plural, snake(plural), 'data', 'results', 'items', 'content']);
  const [records, other] = [...keys].map((key) => own(body, key)).filter(isArray);
  if (!records || other)
    return refuse(`${describe(body)}, not a list of ${plural}. Set a dialect with readList`);
  if (records === own(body, 'data')) checkPlain(records[0], refuse);
  return records;
}

/** The next page as the reply names it, or `undefined` if it says nothing. */
function findNext({ body, headers }: Reply, linked: boolean, refuse: Refuse): ParsedPage['next'] | undefined {
  const links = parseLinks(headers.get('link') ?? '');
  const next = links.get('next') ?? firstAt(body, 'next links.next next_page_url');
  if (typeof next === 'number') return { page: next };
  if (typeof next === 'string' && /^(https?:|\/)|\?/.test(next)) return next;
  if (next) refuse(`${describe(next)} as the next page, not a URL. Set a dialect with readList`);
  // Spring's pages count from 0, so a guess of `?page=2` would skip one.
  const number = firstAt(body, 'number page.number');
  const pages = firstAt(body, 'totalPages page.totalPages');
  if (typeof number === 'number' && typeof pages === 'number' && own(body, 'content')) {
    return number + 1 < pages ? { page: number + 1 } : null;
  }
  const isLast =
    next !== undefined || linked || links.has('last') || links.has('prev') || own(body, 'has_more') === false;
  return isLast ? null : undefined;
}

/** Whether the server has made up the way to a page. A dialect that counts pages would count on for ever. */
function isLink(next: ParsedPage['next'] | undefined, query: Query): boolean {
  if (typeof next === 'string') return true;
  return Object.entries(next ?? {}).some(
    ([name, value]) => typeof value === 'string' && value !== query[name] && !/^\d*$/.test(value),
  );
}

/** Reads a page, by the dialect as far as it goes. `linked` says that a link led to it. */
export function readPage({ reply, entity, context, refuse }: Answer, linked: boolean): ParsedPage {
  if (reply.status === 204) return EMPTY_PAGE;
  const page = entity.options.dialect?.readList?.(reply, context);
  const rows = page ? page.records : findRecords(reply.body, entity, refuse);
  if (!isArray(rows)) refuse(`${describe(reply.body)}, in which the dialect's readList found no records`);
  const count =
    reply.headers.get('x-total-count') ??
    firstAt(reply.body, 'total count meta.total totalElements page.totalElements');
  const given = page?.total === undefined ? count : page.total;
  const total = /^\d+$/.test(String(given)) ? Number(given) : null;
  const records = rows.map((row) => checkRecord(fromWire(entity, row), entity, undefined, refuse));
  const next = page?.next === undefined ? findNext(reply, linked, refuse) : page.next;
  if (!records.length && !isLink(next, context.query)) return { records, total, next: null };
  if (next !== undefined) return { records, total, next };
  return { records, total, next: { page: Number(context.query.page ?? 1) + 1 }, isGuessed: true };
}
