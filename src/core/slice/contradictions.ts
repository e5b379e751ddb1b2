// Compares server-rendered data, from `initialData` or `Hydrate`, with the data in the store.
import { equal } from '../json/json';
import type { Loaded } from './actions';
import { afterFact } from './records/sources';
import type { Slice } from './slice';
import { find } from './table';

/** Whether storing some data would change a record or a list that the store has. */
export function contradicts(slice: Slice, { key, source, records, paging }: Loaded): boolean {
  const stored = find(slice.lists, key)?.paging;
  if (paging && stored) {
    // The store may have further pages.
    const ids = stored.pages.length ? stored.ids.slice(0, paging.ids.length) : stored.ids;
    const counts = [paging.total ?? stored.total, stored.total ?? paging.total];
    if (!equal(ids, paging.ids) || counts[0] !== counts[1]) return true;
  }
  return records.some((record) => {
    const known = find(slice.records, record.key);
    return known?.value && !equal(afterFact(known, { record, source }).value, known.value);
  });
}
