// Decides which of a list's pages a load reads, and in which order.
import type { Engine, Load } from '../engine/engine';
import type { Loaded } from '../store/actions';
import type { StoredList } from '../store/slice';
import { find } from '../store/table';
import { ReadAhead, hasNumberedPages } from './ahead';
import { readInPlace } from './in-place';
import { readNumbered } from './numbered';
import { type Pager, isLong, readPages } from './paging';

/** A reply, and how much of its list it has read. */
export interface PagesRead {
  reply: Loaded;
  /** `next`: it has only added to the pages that were there. `some`: it has found them unchanged, by a few. */
  extent: 'all' | 'next' | 'some';
  /** Whether a row may have come between pages that were read side by side. That pushes another past them, unseen. */
  isTorn?: boolean;
}

/** Reads what a list's load calls for, if anything. One that `isRepeated` takes the pages one by one. */
export async function readListPages(
  engine: Engine,
  load: Load,
  pager: Pager,
  isRepeated: boolean,
): Promise<PagesRead | undefined> {
  const { target, updated } = load;
  const stored = (): Partial<StoredList> => find(engine.slice.lists, target.key) ?? {};
  const known = stored();
  if (updated && known.paging && !known.failure) {
    const reply = await readInPlace(target, known.paging, updated, pager);
    if (reply) return { reply, extent: 'some' };
  }
  load.updated = undefined;

  const { paging: former, isInvalidated } = stored();
  const more = load.more && !former?.shifted;
  const isNumbered = target.address.page != null;
  if (more && former && (former.next === null || isNumbered)) return undefined;
  if (isNumbered) return { reply: await readNumbered(engine, target, pager), extent: 'all' };
  // After a write, any row may have left the loaded pages, and pulled an unseen one into them.
  if (more && !isInvalidated)
    return { reply: await readPages(target, former, { more, isPartial: true }, pager), extent: 'next' };

  const readsAhead =
    former && isLong(former) && hasNumberedPages(target, former) && !isRepeated && !pager.countCreates();
  const ahead = readsAhead ? new ReadAhead(pager.getPage, former) : undefined;
  const getPage = ahead?.getPage ?? pager.getPage;
  const reply = await readPages(target, former, { more, isPartial: false }, { ...pager, getPage });
  return { reply, extent: 'all', isTorn: ahead && (ahead.hasShifted || pager.countCreates() > 0) };
}
