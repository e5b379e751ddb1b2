// Detects records that have moved to another parent, whether a load, a push or a write revealed the move.
import { areOtherIds, findParentId } from '../conventions/foreign-keys';
import { type Engine, dispatch } from '../engine/engine';
import { type Id, collectionOf, idOfKey, parseKey, recordKey } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Target, isShallow, keyBeside } from '../entities/target';
import { release } from '../garbage/collecting';
import type { Fields } from '../json/json';
import type { Move } from '../slice/actions';
import type { Slice, StoredRecord } from '../slice/slice';
import { changedKeys, find } from '../slice/table';
import { tellOlderLoads } from './attempts';

function parentIdIn(value: Fields, { options, relations }: Entity, parent: Entity): Id | null | undefined {
  return findParentId(value, parent, options.parentField, Boolean(relations?.byKey[parent.name])) as
    Id | null | undefined;
}

/** Whether a record that names its parent for the first time was listed under another parent. */
function wasElsewhere({ parent }: StoredRecord, entity: Entity, id: Id | null): boolean {
  if (!parent || id === null) return false;
  return parseKey(parent).entity === entity.name && areOtherIds(idOfKey(parent), `${id}`);
}

function movesOf(
  entity: Entity,
  former: StoredRecord,
  { key, value = {}, parent: stored }: StoredRecord,
): Move[] {
  return entity.parents.flatMap((parent) => {
    const [from, to] = [parentIdIn(former.value ?? {}, entity, parent), parentIdIn(value, entity, parent)];
    if (to === undefined || (from === undefined ? !wasElsewhere(former, parent, to) : `${from}` === `${to}`))
      return [];
    // A nested parent's key starts with the grandparent's key. We assume that the grandparent has not changed.
    const isNested = stored && !parent.flat && parent.parents.length;
    const keyOf = (id: Id): string =>
      isNested ? recordKey(collectionOf(stored), id) : keyBeside(key, parent, id);
    const id = value[entity.idField] as Id;
    const isFirst = entity.options.newestFirst ?? false;
    return {
      key,
      id,
      isFirst,
      parent: to === null ? null : keyOf(to),
      parentEntity: parent.name,
    };
  });
}

/** Moves the records of a target's entity whose parent has changed since `before`. Returns whether any record moved. */
export function followMoves(engine: Engine, target: Target, before: Slice): boolean {
  const { entity, collection } = target;
  if (!isShallow(entity)) return false;
  const { records } = engine.slice;
  const moves = changedKeys(before.records, records).flatMap((key) => {
    const [former, record] = [find(before.records, key), find(records, key)];
    const found =
      former?.value && record && collectionOf(key) === collection ? movesOf(entity, former, record) : [];
    return found.map((move) => (target.kind === 'list' ? { ...move, listedIn: target.key } : move));
  });
  if (!moves.length) return false;
  tellOlderLoads(engine, { moves });
  dispatch(engine, 'moved', moves);
  for (const { key } of moves) release(engine, key);
  return true;
}
