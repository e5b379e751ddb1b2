// Reads a list's pages, so that no row repeats and none is skipped.
import { refusalOf } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Rows } from '../http/pages';
import type { Arrival, Loaded } from '../store/actions';
import type { PageRef, Paging } from '../store/slice';
import { arrivalOf } from './news';

/** A list with no page yet. */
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

/** Builds a list up page by page, on top of `base`. */
export function collectPages(
  target: Target,
  base: Paging,
): { add: (page: Rows) => boolean; finish: (pages: PageRef[], next: PageRef | null) => Loaded } {
  const split = base.ids.length - base.appended;
  const ids = base.ids.slice(0, split);
  const names = new Set(ids.map(String));
  // Rows created here stay last until a page says where they belong.
  const tail = new Map(base.ids.slice(split).map((id) => [`${id}`, id]));
  const records: Arrival[] = [];
  let { total, pageSize } = base;
  return {
    /** Says whether the page had a row that was not on screen. */
    add(page) {
      const before = ids.length + tail.size;
      for (const record of page.records) {
        const id = record[target.entity.idField] as Id;
        if (names.add(`${id}`).size > ids.length) ids.push(id);
        if (tail.size) tail.delete(`${id}`);
        records.push(arrivalOf(target, record));
      }
      total = page.total ?? total;
      pageSize = Math.max(pageSize, page.records.length);
      return ids.length + tail.size > before;
    },
    finish: (pages, next) => ({
      key: target.key,
      records,
      paging: {
        ...NO_PAGES,
        ids: [...ids, ...tail.values()],
        appended: tail.size,
        pages,
        next,
        total,
        pageSize,
      },
    }),
  };
}

/**
 * Reads all of a list's loaded pages again or, with `more`, its next one. `countCreates` gives the creates that
 * `former` does not know of, since they are under way or were confirmed during this read.
 */
export async function readPages(
  target: Target,
  former: Paging | undefined,
  more: boolean,
  getPage: (page: PageRef | undefined) => Promise<Rows>,
  countCreates: () => number,
): Promise<Loaded> {
  const base = more && former ? former : NO_PAGES;
  const known = former ? [undefined, ...former.pages, former.next] : [];
  const loaded = former ? former.pages.length + 1 : 0;
  // A list that had ended is read until it ends again, since its last page may not say so.
  let wanted = loaded + +(more || !former?.next);
  // Deleted rows have pulled unseen ones back into loaded pages.
  let index = more ? Math.max(0, loaded - Math.ceil(base.removed / base.pageSize)) : 0;
  let repeated = 0;
  const pages = base.pages.slice(0, Math.max(0, index - 1));
  const list = collectPages(target, base);
  let next = known[index];

  for (; next !== null && index < wanted; index++) {
    const asked: PageRef | undefined = next;
    const page: Rows = await getPage(asked).catch((error: unknown) => {
      if (asked && refusalOf(error).failure.status === 404) return { records: [], next: null, total: null };
      throw error;
    });
    const count = page.records.length;
    next = page.next;
    if (!list.add(page) && count && !(more && index < loaded)) {
      // Created rows push seen ones forward into the next pages. Nothing else explains a page without a new row.
      if ((repeated += count) > base.inserted + base.appended + countCreates()) {
        warnOfIgnoredPage(target, asked, more);
        return list.finish(pages, null);
      }
      wanted++;
    }
    if (asked && count) pages.push(asked);
  }
  return list.finish(pages, next ?? null);
}

function warnOfIgnoredPage({ entity }: Target, asked: PageRef | undefined, more: boolean): void {
  if (process.env.NODE_ENV !== 'production' && more && typeof asked === 'object') {
    console.warn(
      `Reflorp: the page ${JSON.stringify(asked)} of ${entity.plural} brought no new row, so the list ends here. ` +
        'If the server ignores that ?page parameter, set a dialect that pages as it does.',
    );
  }
}
