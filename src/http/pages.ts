// Finds the records, the next page and the total in a list's reply.
import { dashed, snake } from '../entities/casing';
import type { Entity } from '../entities/registry';
import { type Spelling, fromWire } from '../entities/spelling';
import { isArray, own } from '../paths/json';
import { firstAt, valuesAt } from '../paths/path';
import { type Next, countedNext, isLink, namedNext } from './next-page';
import {
  type Answer,
  type RecordReply,
  type Refuse,
  checkPlain,
  checkRecord,
  describe,
  rowOf,
} from './records';

/** A page, checked. */
export interface ParsedPage {
  rows: RecordReply[];
  next: Next;
  total: number | null;
  /** How many pages there are, if the reply says so. */
  pageCount?: number;
  /** The reply does not say whether there is a `next` page. */
  isGuessed?: boolean;
}

/** What lies past a list's end. */
export const EMPTY_PAGE: ParsedPage = { rows: [], next: null, total: null };

const toCount = (value: unknown): number | null => (/^\d+$/.test(String(value)) ? Number(value) : null);

function findRecords(body: unknown, { plural }: Entity, refuse: Refuse): readonly unknown[] {
  if (isArray(body)) return body;
  const keys = new Set([plural, snake(plural), dashed(plural), 'data', 'results', 'items', 'content']);
  const [records, other] = [...keys].map((key) => own(body, key)).filter(isArray);
  if (!records || other)
    return refuse(`${describe(body)}, not a list of ${plural}. Set a dialect with readList`);
  if (records === own(body, 'data')) checkPlain(records[0], refuse);
  return records;
}

function findTotal({ reply: { body, headers }, entity: { plural } }: Answer): unknown {
  const names = 'total count meta.total totalElements page.totalElements total_count totalCount';
  return (
    headers.get('x-total-count') ??
    headers.get('x-wp-total') ??
    firstAt(body, `${names} ${plural}Count ${snake(plural)}_count meta.count`)
  );
}

function findPageCount({ reply: { body, headers } }: Answer): number | undefined {
  const names = 'last_page meta.last_page totalPages page.totalPages total_pages meta.total_pages pages';
  const counts = [headers.get('x-wp-totalpages'), ...valuesAt(body, names)].map(toCount);
  return counts.find((count) => count !== null) ?? undefined;
}

/** Reads a page, by the dialect as far as it goes. `linked` says that a link led to it. */
export function readPage(answer: Answer, linked: boolean): ParsedPage {
  const { reply, entity, context, refuse } = answer;
  const { dialect } = entity.options;
  const paging = dialect?.paging;
  if (reply.status === 204) return EMPTY_PAGE;
  const page = dialect?.readList?.(reply, context);
  const records = page ? page.records : findRecords(reply.body, entity, refuse);
  if (!isArray(records)) refuse(`${describe(reply.body)}, in which the dialect's readList found no records`);
  const rows = records.map((record): RecordReply => {
    const spelling: Spelling = {};
    const value = checkRecord(fromWire(entity, record, spelling), entity, refuse);
    return rowOf(answer, value, spelling);
  });
  const total = toCount(page?.total === undefined ? findTotal(answer) : page.total);
  const found = { rows, total, pageCount: findPageCount(answer) };
  const next = page?.next === undefined ? namedNext(answer, linked) : page.next;
  if (!rows.length && !isLink(next, context.query)) return { ...found, next: null };
  // A preset takes a missing link for the end, though the count or a full page may say otherwise.
  const isCountable = !linked && paging?.size !== undefined && (total === null || total > rows.length);
  const isOpen = next === undefined || (next === null && isCountable);
  if (paging && isOpen)
    return { ...found, next: countedNext(paging, context.query, rows.length, total), isGuessed: true };
  if (next !== undefined) return { ...found, next };
  return { ...found, next: { page: Number(context.query.page ?? 1) + 1 }, isGuessed: true };
}
