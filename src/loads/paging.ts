// Reads a list's pages, so that no row repeats and none is skipped.
import { isPastTheEnd } from '../conventions/next-pages';
import { incomingRecord } from '../engine/incoming';
import { refusalOf } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Target } from '../entities/target';
import { EMPTY_PAGE, type ParsedPage } from '../http/pages';
import { advice } from '../paths/development';
import type { IncomingRecord, Loaded } from '../store/actions';
import type { PageRef, Paging } from '../store/slice';

/** A list with no rows and no further page. */
export const NO_PAGES: Paging = {
  ids: [],
  pages: [],
  next: null,
  total: null,
  pageSize: 1,
  appended: 0,
  inserted: 0,
  removed: 0,
};

/** Whether a list has so many pages that reading them one by one is worth avoiding. */
export const isLong = ({ pages }: Paging): boolean => pages.length > 1;

function warnOfRepeatedId({ entity }: Target, rows: ParsedPage['rows']): void {
  const seen = new Set<string>();
  for (const { value } of rows) {
    const id = `${value[entity.idField] as Id}`;
    if (seen.has(id)) {
      console.warn(
        `Reflorp: two rows of a page of ${entity.plural} have the ${entity.idField} ${id}, so they show as one. ` +
          'Set idField to a field that tells them apart.',
      );
      return;
    }
    seen.add(id);
  }
}

/** Builds a list up page by page, on top of the rows of `base`. */
export class ListBuilder {
  readonly #target: Target;
  readonly #ids: Id[];
  readonly #seen: Set<string>;
  /** Rows created here stay last until a page says where they belong. */
  readonly #appended: Map<string, Id>;
  readonly #records: IncomingRecord[] = [];
  #total: number | null;
  #pageSize: number;
  #isGuessed: boolean;

  constructor(target: Target, base = NO_PAGES) {
    const split = base.ids.length - base.appended;
    this.#target = target;
    this.#ids = base.ids.slice(0, split);
    this.#seen = new Set(this.#ids.map(String));
    this.#appended = new Map(base.ids.slice(split).map((id) => [`${id}`, id]));
    this.#total = base.total;
    this.#pageSize = base.pageSize;
    this.#isGuessed = base.isGuessed ?? false;
  }

  /** How many rows the list has so far. */
  get length(): number {
    return this.#ids.length + this.#appended.size;
  }

  /** Whether the server has left the pages' numbers to our guess. */
  get isGuessed(): boolean {
    return this.#isGuessed;
  }

  /** The most rows that a page has brought. */
  get pageSize(): number {
    return this.#pageSize;
  }

  /** Whether it has as many rows as the server has counted. */
  get isComplete(): boolean {
    return this.#total !== null && this.length >= this.#total;
  }

  add({ rows, total, isGuessed }: ParsedPage): void {
    advice(() => process.env.NODE_ENV !== 'production' && warnOfRepeatedId)?.(this.#target, rows);
    for (const row of rows) {
      const id = row.value[this.#target.entity.idField] as Id;
      const name = `${id}`;
      if (!this.#seen.has(name)) this.#ids.push(id);
      this.#seen.add(name);
      this.#appended.delete(name);
      this.#records.push(incomingRecord(this.#target, row));
    }
    this.#total = total ?? this.#total;
    if (isGuessed) this.#isGuessed = true;
    this.#pageSize = Math.max(this.#pageSize, rows.length);
  }

  /** The list, with its place among the server's pages. */
  finish(place: Pick<Paging, 'pages' | 'next' | 'isNextUnknown' | 'pageCount'>): Loaded {
    const paging: Paging = {
      ...NO_PAGES,
      ...place,
      ids: [...this.#ids, ...this.#appended.values()],
      appended: this.#appended.size,
      total: this.#total,
      pageSize: this.#pageSize,
      ...(this.#isGuessed && { isGuessed: true }),
    };
    return { key: this.#target.key, source: { kind: 'row' }, records: this.#records, paging };
  }
}

/** What reading pages needs of a load. */
export interface Pager {
  getPage: (page: PageRef | undefined) => Promise<ParsedPage>;
  /** The creates that the stored list does not know of, since they are under way or were confirmed during this read. */
  countCreates: () => number;
}

/** The index of the page at which `more` starts. Deleted rows have pulled unseen ones back into loaded pages. */
function firstUnreadPage({ pages, removed, pageSize, isNextUnknown }: Paging): number {
  return isNextUnknown ? 0 : Math.max(0, pages.length + 1 - Math.ceil(removed / pageSize));
}

/** A page, which is empty if it lies past the list's end. */
export async function getPageOrEnd(
  { getPage }: Pager,
  page: PageRef | undefined,
  isGuessed: boolean,
): Promise<ParsedPage> {
  try {
    return await getPage(page);
  } catch (error) {
    const { status } = refusalOf(error).failure;
    if (page && isPastTheEnd(status, isGuessed)) return EMPTY_PAGE;
    throw error;
  }
}

function warnOfIgnoredPage({ entity }: Target, page: PageRef | undefined): void {
  if (typeof page === 'object') {
    console.warn(
      `Reflorp: the page ${JSON.stringify(page)} of ${entity.plural} brought no new row, so the list ends here. ` +
        "If the server ignores that ?page parameter, name its own in the dialect's paging.",
    );
  }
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
  const isCounted = target.entity.options.dialect?.paging !== undefined;
  let next = [undefined, ...base.pages, base.next][start];
  const pages = base.pages.slice(0, Math.max(0, start - 1));
  const list = new ListBuilder(target, base);

  for (let index = start; next !== null && index < wantedCount; index++) {
    const current: PageRef | undefined = next;
    const page = await getPageOrEnd(pager, current, list.isGuessed);
    const rowCount = page.rows.length;
    const lengthBefore = list.length;
    list.add(page);
    // An empty page that links to itself, or past all that was counted, would never let the list end.
    const isEndless = !rowCount && (page.next === current || list.isComplete);
    const isLast =
      page.total === null ? rowCount < list.pageSize : page.total > rowCount && list.length === page.total;
    next = isEndless || (isCounted && page.isGuessed && isLast) ? null : page.next;
    const isStepBack = isPartial && index < loadedCount;
    if (rowCount && list.length === lengthBefore && !isStepBack) {
      // Created rows push seen ones forward into the next pages. Nothing else explains a page without a new row.
      repeatedRows += rowCount;
      if (repeatedRows > base.inserted + base.appended + pager.countCreates()) {
        if (more) advice(() => process.env.NODE_ENV !== 'production' && warnOfIgnoredPage)?.(target, current);
        return list.finish({ pages, next: null });
      }
      wantedCount++;
    }
    if (current && (rowCount || next)) pages.push(current);
  }
  return list.finish({ pages, next: next ?? null });
}
