// Finds the records, the next page and the total in a list's reply.
import { snake } from '../entities/casing';
import type { DialectContext, Reply } from '../entities/dialect';
import type { Query } from '../entities/query';
import type { Entity } from '../entities/registry';
import { type Fields, isArray, own } from '../paths/json';
import { valuesAt } from '../paths/path';
import { parseLinks } from './links';
import { type Refuse, checkPlain, checkRecord, describe, fromWire } from './records';

/** A page, checked. */
export interface ParsedPage {
  records: Fields[];
  next: Query | string | null;
  total: number | null;
}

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

function findNext(
  { body, headers }: Reply,
  query: Query,
  linked: boolean,
  refuse: Refuse,
): ParsedPage['next'] {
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
  return isLast ? null : { page: Number(query.page ?? 1) + 1 };
}

/** Reads a page, by the dialect as far as it goes. `linked` says that a link led to it. */
export function readPage(
  reply: Reply,
  entity: Entity,
  context: DialectContext,
  linked: boolean,
  refuse: Refuse,
): ParsedPage {
  const page = entity.options.dialect?.readList?.(reply, context);
  const records = page ? page.records : findRecords(reply.body, entity, refuse);
  if (!isArray(records)) refuse(`${describe(reply.body)}, in which the dialect's readList found no records`);
  const count =
    reply.headers.get('x-total-count') ??
    firstAt(reply.body, 'total count meta.total totalElements page.totalElements');
  const total = page?.total === undefined ? count : page.total;
  return {
    records: records.map((record) => checkRecord(fromWire(entity, record), entity, undefined, refuse)),
    next: !records.length
      ? null
      : page?.next === undefined
        ? findNext(reply, context.query, linked, refuse)
        : page.next,
    total: /^\d+$/.test(String(total)) ? Number(total) : null,
  };
}
