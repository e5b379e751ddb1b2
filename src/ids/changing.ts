// Keeps what is under way in step with the ids that records turn out to have.
import { tellOlderLoads } from '../cache/ordering';
import { suspensionsOf } from '../cache/suspensions';
import { type Engine, dispatch } from '../engine/engine';
import { type Id, recordKey, renameKey } from '../entities/keys';
import type { Target } from '../entities/target';
import { withDescendants } from '../store/descendants';
import { currentTarget } from './current';

function moveLoads(engine: Engine, rename: (key: string) => string): void {
  const { loads } = engine.session;
  const suspensions = suspensionsOf(engine);
  const all = [...loads.values()].flat();
  loads.clear();
  for (const load of all) {
    // Where an alias only points elsewhere now, a request that is out may be about either record.
    if (!load.attempt || rename(load.target.key) !== load.target.key)
      load.target = currentTarget(engine, load.target);
    loads.set(load.target.key, [...(loads.get(load.target.key) ?? []), load]);
  }
  for (const [key, suspension] of [...suspensions]) {
    suspensions.delete(key);
    suspensions.set(rename(key), suspension);
  }
}

/** Moves a record, with all that belongs to it, to `id`. Loads go on asking by the id that it had, unless that `isFormer`. */
export function changeId(engine: Engine, target: Target, id: Id, isFormer: boolean): void {
  const { key: from, collection, entity } = target;
  const to = recordKey(collection, id);
  const keys = withDescendants(engine.slice, target);
  tellOlderLoads(engine, { idChange: { from, to, id } });
  dispatch(engine, 'idChanged', { from, to, id, keys, idField: entity.idField, isFormer });
  moveLoads(engine, (key) => renameKey(key, from, to));
}
