// Decides which of a list's pages a load reads.
import type { Engine } from '../../engine/engine';
import { noteSkipped, throughHooks } from '../../engine/hooks';
import type { Load, Pager, PagesRead, ReadPages } from '../../engine/types/load';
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
    noteSkipped(engine, target, 'fresh');
    return undefined;
  }
  if (isNumbered) return { reply: await readNumbered(engine, target, pager), extent: 'all' };
  const isPartial = addsPage(load, stored);
  return {
    reply: await readPages(target, former, { more, isPartial }, pager),
    extent: isPartial ? 'next' : 'all',
  };
}

/** Reads the pages that a load needs, if any, through the `aroundPages` hooks. */
export function readListPages(engine: Engine, load: Load, first: Pager): Promise<PagesRead | undefined> {
  const read: ReadPages = (pager) => readWanted(engine, load, pager);
  return throughHooks(engine, read, (hooks, pager, next) => hooks.aroundPages?.(load, pager, next))(first);
}
