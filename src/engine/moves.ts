// Notices the records that have gone to another parent, whoever told of it.
import { snake } from '../entities/casing';
import { type Id, collectionOf, recordKey } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Target, isShallow } from '../entities/target';
import { type Fields, isObject, own } from '../paths/json';
import type { Move } from '../store/actions';
import type { Slice, StoredRecord } from '../store/slice';
import { changedKeys, find } from '../store/table';
import { type Engine, dispatch } from './engine';
import { release } from './garbage';
import { tellOlderLoads } from './ordering';

/** The id that a record gives for a parent: `null` for none, and `undefined` if it does not say. */
function parentIdIn(value: Fields, { options }: Entity, { name, idField }: Entity): Id | null | undefined {
  const fields = options.parentField ? [options.parentField] : [`${name}Id`, `${snake(name)}_id`, name];
  const given = fields.map((field) => own(value, field)).find((each) => each !== undefined);
  return (isObject(given) ? given[idField] : given) as Id | null | undefined;
}

function moveOf(
  entity: Entity,
  former: StoredRecord,
  { key, value = {}, parent: stored }: StoredRecord,
): Move[] {
  return entity.parents.flatMap((parent) => {
    const [from, to] = [parentIdIn(former.value ?? {}, entity, parent), parentIdIn(value, entity, parent)];
    // A record that did not name its parent before may have been in that one's lists all along.
    const isStill =
      from === undefined
        ? (former.parent?.endsWith(recordKey(parent.name, to ?? '')) ?? true)
        : `${from}` === `${to}`;
    if (to === undefined || isStill) return [];
    // A nested parent's key starts with its own parent's, which is taken to be the same.
    const siblings = stored && !parent.flat && parent.parents.length ? collectionOf(stored) : parent.name;
    const id = value[entity.idField] as Id;
    return { key, id, parent: to === null ? null : recordKey(siblings, to), parentEntity: parent.name };
  });
}

/** Moves those records of a target's entity that name another parent than in `before`. Says whether any did. */
export function followMoves(engine: Engine, { entity, collection }: Target, before: Slice): boolean {
  if (!isShallow(entity)) return false;
  const { records } = engine.slice;
  const moves = changedKeys(before.records, records).flatMap((key) => {
    const [former, record] = [find(before.records, key), find(records, key)];
    return former?.value && record && collectionOf(key) === collection ? moveOf(entity, former, record) : [];
  });
  if (!moves.length) return false;
  tellOlderLoads(engine, collection, { moves });
  dispatch(engine, 'moved', moves);
  for (const { key } of moves) release(engine, key);
  return true;
}
