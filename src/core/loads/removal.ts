// Takes a deleted record out of the store, whether the user or someone else has deleted it.
import { type Engine, dispatch } from '../engine/engine';
import { loadsOf } from '../engine/load-queues';
import { idOfKey, includesId, isFiltered, prefixOf, unfilteredLists } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Cause } from '../http/connection';
import { tellOlderLoads } from '../ordering/attempts';
import { withDescendants } from '../slice/descendants';
import { hasUnloadedRows } from '../slice/paging';
import { find, scan } from '../slice/table';
import { refetchLists, refetchNumbered } from './refetch';

/** Whether a list's total says that it has more rows than are loaded. */
export function isPartlyLoaded({ slice }: Engine, list: string): boolean {
  const paging = find(slice.lists, list)?.paging;
  return paging !== undefined && hasUnloadedRows(paging);
}

/** The unfiltered lists whose total includes a record (`sure`), and those for which we cannot tell (`unsure`). */
function countingLists(engine: Engine, target: Target): { sure: string[]; unsure: string[] } {
  const { key, collection, entity } = target;
  const record = find(engine.slice.records, key);
  const parent = entity.flat ? (record?.parent ?? target.parent?.key) : undefined;
  const sure = unfilteredLists(collection, parent);
  const unsure = scan(engine.slice.lists, prefixOf(collection, 'list')).filter((list) => {
    if (record?.deleted || isFiltered(list.key) || !isPartlyLoaded(engine, list.key)) return false;
    if (includesId(list.paging?.ids ?? [], idOfKey(key))) return false;
    // The total of a running load may have been counted before the delete or after it.
    return sure.includes(list.key) ? loadsOf(engine).has(list.key) : !parent;
  });
  return { sure, unsure: unsure.map((list) => list.key) };
}

/**
 * Removes a record and its descendants. `stamp` names the user's own delete, and is absent if someone else deleted it.
 */
export function evict(engine: Engine, target: Target, cause: Cause, stamp?: number): void {
  const keys = withDescendants(engine.slice, target);
  const { sure, unsure } = countingLists(engine, target);
  tellOlderLoads(engine, { deleted: keys });
  dispatch(engine, 'deleted', { key: target.key, keys, lists: sure, ...(stamp && { stamp }) });
  refetchLists(engine, unsure, cause);
  if (!stamp) refetchNumbered(engine, target, cause);
}
