// Decides which of a list's pages a load reads.
import type { Engine } from '../../engine/engine';
import type { Load, Pager, PagesRead } from '../../engine/types/load';
import type { StoredList } from '../../slice/slice';
import { find } from '../../slice/table';
import { readNumbered } from './numbered';
import { readPages } from './pages';

/** Whether a load only adds a page to a list. After a write, any row may have moved, so all pages are read again. */
export const addsPage = ({ more }: Load, { paging, isInvalidated }: Partial<StoredList>): boolean =>
  more && !paging?.shifted && !isInvalidated;

async function readWanted(engine: Engine, load: Load, pager: Pager): Promise<PagesRead | undefined> {
  const { target } = load;
  const stored: Partial<StoredList> = find(engine.slice.lists, target.key) ?? {};
  const { paging: former } = stored;
  const more = load.more && !former?.shifted;
  const isNumbered = target.address.page != null;
  // From here on this is an ordinary load, which picks up any change of the list and not only the updated rows.
  load.updated = undefined;
  if (more && former && (former.next === null || isNumbered)) {
    engine.tracer?.skipped(target, 'fresh');
    return undefined;
  }
  if (isNumbered) return { reply: await readNumbered(engine, target, pager), extent: 'all' };
  const isPartial = addsPage(load, stored);
  return {
    reply: await readPages(target, former, { more, isPartial }, pager),
    extent: isPartial ? 'next' : 'all',
  };
}

/**
 * Reads the pages that a load needs, if any. Each feature's `readPages` hook, from `index` on, may wrap the reading.
 */
export function readListPages(
  engine: Engine,
  load: Load,
  pager: Pager,
  index = 0,
): Promise<PagesRead | undefined> {
  const hooks = engine.hooks[index];
  if (!hooks) return readWanted(engine, load, pager);
  const next = (given: Pager): Promise<PagesRead | undefined> =>
    readListPages(engine, load, given, index + 1);
  return hooks.readPages?.(load, pager, next) ?? next(pager);
}
