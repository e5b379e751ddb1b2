// Shortcuts for a list with many loaded pages. Without them, each reload reads all pages one after another.
import type { Feature } from '../../engine/hooks';
import { addsPage } from '../../loads/lists/extent';
import { isLong } from '../../loads/lists/pages';
import type { StoredList } from '../../slice/slice';
import { find } from '../../slice/table';
import { hasNumberedPages, readAhead } from './ahead';
import { readInPlace } from './in-place';

/** After an update, checks a page or two first. If all pages have to be read, requests them in parallel. */
export const longLists: Feature = (engine) => ({
  async aroundPages(load, pager, next) {
    const { target, updated } = load;
    const stored = (): Partial<StoredList> => find(engine.slice.lists, target.key) ?? {};
    const known = stored();
    if (updated && known.paging && !known.failure) {
      const reply = await readInPlace(target, known.paging, updated, pager);
      if (reply) return { reply, extent: 'some' };
    }

    const { paging } = stored();
    const mayShift = pager.isRepeated || pager.countCreates() > 0;
    if (
      !paging ||
      !isLong(paging) ||
      addsPage(load, stored()) ||
      mayShift ||
      !hasNumberedPages(target, paging)
    )
      return next(pager);
    const { getPage, totals } = readAhead(pager, paging);
    const read = await next({ ...pager, getPage });
    return read && { ...read, isTorn: totals.size > 1 || pager.countCreates() > 0 };
  },
});
