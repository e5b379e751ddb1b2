// Notices the records that have gone to another parent, whoever told of it.
import { snake } from '../entities/casing';
import { type Id, collectionOf, escapeId, parseKey, recordKey } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Target, isShallow } from '../entities/target';
import { type Fields, isObject, own } from '../paths/json';
import { getIn } from '../paths/path';
import type { Move } from '../store/actions';
import type { Slice, StoredRecord } from '../store/slice';
import { changedKeys, find } from '../store/table';
import { type Engine, dispatch } from './engine';
import { release } from './garbage';
import { tellOlderLoads } from './ordering';

/** The id that a record gives for a parent: `null` for none, and `undefined` if it does not say. */
function parentIdIn(
  value: Fields,
  { options, relations }: Entity,
  { name, idField }: Entity,
): Id | null | undefined {
  const fields = options.parentField ? [options.parentField] : [`${name}Id`, `${snake(name)}_id`];
  const given = fields.map((field) => own(value, field)).find((each) => each !== undefined);
  // Under the parent's bare name, a text may as well be its title.
  const bare = typeof value[name] === 'string' && !relations?.byKey[name] ? undefined : value[name];
  const named = [given, bare, getIn(value, ['relationships', name, 'data'])].find(
    (each) => each !== undefined,
  );
  return (isObject(named) ? (named[idField] ?? named.id) : named) as Id | null | undefined;
}

/** Whether a record that names a parent for the first time was listed under another. That one may go by a slug. */
function wasElsewhere({ parent }: StoredRecord, entity: Entity, id: Id | null): boolean {
  const { entity: name, rest } = parseKey(parent ?? '');
  const isNumber = (text: string): boolean => /^\d+$/.test(text);
  return name === entity.name && id !== null && rest !== escapeId(id) && isNumber(rest) === isNumber(`${id}`);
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
    // A nested parent's key starts with its own parent's, which is taken to be the same.
    const siblings = stored && !parent.flat && parent.parents.length ? collectionOf(stored) : parent.name;
    const id = value[entity.idField] as Id;
    const isFirst = entity.options.newestFirst ?? false;
    return {
      key,
      id,
      isFirst,
      parent: to === null ? null : recordKey(siblings, to),
      parentEntity: parent.name,
    };
  });
}

/** Moves those records of a target's entity that name another parent than in `before`. Says whether any did. */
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
