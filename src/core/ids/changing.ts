// Changes a record's id, both in the slice and in the loads that are under way.
import { type Engine, dispatch } from '../engine/engine';
import { addLoad, allLoads, removeLoad } from '../engine/load-queues';
import { type Id, recordKey, renameKey } from '../entities/keys';
import type { Target } from '../entities/target';
import { tellOlderLoads } from '../ordering/attempts';
import { withDescendants } from '../slice/descendants';
import { currentTarget } from './current';

function moveLoads(engine: Engine, rename: (key: string) => string): void {
  for (const load of allLoads(engine)) {
    removeLoad(engine, load);
    // If only an alias has changed, a request already sent may return either record, so its load keeps its target.
    if (!load.attempt || rename(load.target.key) !== load.target.key)
      load.target = currentTarget(engine, load.target);
    addLoad(engine, load);
  }
}

/**
 * Moves a record and everything under it to `id`. Loads keep requesting the old id (an alias such as `me`), unless
 * `isFormer` says that the server no longer knows the old id.
 */
export function changeId(engine: Engine, target: Target, id: Id, isFormer: boolean): void {
  const { key: from, collection, entity } = target;
  const to = recordKey(collection, id);
  const keys = withDescendants(engine.slice, target);
  tellOlderLoads(engine, { idChange: { from, to, id } });
  dispatch(engine, 'idChanged', { from, to, id, keys, idField: entity.idField, isFormer });
  moveLoads(engine, (key) => renameKey(key, from, to));
}
