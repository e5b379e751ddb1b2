// Takes in what the app has heard by other ways than a request, such as a WebSocket.
import { currentTarget } from '../engine/aliases';
import { type Engine, dispatch } from '../engine/engine';
import { incomingRecord, insertionOf } from '../engine/incoming';
import { followMoves } from '../engine/moves';
import { storeLoaded, tellOlderLoads } from '../engine/ordering';
import { optimisticCreates } from '../engine/pending';
import { relationsOf } from '../engine/relations';
import { type Id, idOfKey, includesId, isFiltered, prefixOf, unfilteredLists } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Spelling, fromWire } from '../entities/spelling';
import { type Target, recordOf, targetAt } from '../entities/target';
import { type Refuse, checkRecord } from '../http/records';
import { type Fields, own, toJson } from '../paths/json';
import type { Fact, Insertion } from '../store/actions';
import { isGone, withDescendants } from '../store/descendants';
import { hasUnloadedRows } from '../store/reducers/lists';
import { find, scan } from '../store/table';
import { refetchFiltered, refetchLists, refetchNumbered } from './refetch';

/** Refuses what the app has handed in, which the error calls `subject`. */
export const refuseAs =
  (subject: string): Refuse =>
  (problem) => {
    throw new Error(`${subject} is ${problem}.`);
  };

/** Checks and copies a record that the app has handed in. */
export const toRecord = (entity: Entity, data: unknown, subject: string, spelling?: Spelling): Fields =>
  checkRecord(fromWire(entity, toJson(data, [entity.name]), spelling), entity, refuseAs(subject));

/** Stores a fact that no load has brought, and says whether its record has moved. */
export function storeFact(engine: Engine, target: Target, fact: Fact, insertion?: Insertion): boolean {
  const before = engine.slice;
  tellOlderLoads(engine, { facts: [fact], insertion });
  dispatch(engine, 'received', { fact, ...(insertion && { insertion }) });
  return followMoves(engine, target, before);
}

function isPartlyLoaded({ slice }: Engine, list: string): boolean {
  const paging = find(slice.lists, list)?.paging;
  return paging !== undefined && hasUnloadedRows(paging);
}

/** An unknown record joins its lists. One that has not loaded all its rows may have it already, and is asked instead. */
function storeUnknown(engine: Engine, target: Target, fact: Fact): void {
  const insertion = insertionOf(target, target.id as Id);
  const unsure = insertion.lists.filter((list) => isPartlyLoaded(engine, list));
  storeFact(engine, target, fact, {
    ...insertion,
    lists: insertion.lists.filter((list) => !unsure.includes(list)),
  });
  refetchLists(engine, unsure);
  refetchNumbered(engine, target);
}

/** Merges a pushed record into the store. One that was unknown joins its parent's unfiltered list. */
export function receive(engine: Engine, given: Target, data: object): void {
  const { entity, address } = given;
  const { id } = currentTarget(engine, given);
  const { idField, options } = entity;
  const partial = address.id == null ? data : { [idField]: id ?? address.id, ...data };
  const whole = toRecord(entity, partial, 'The received record');
  const named = options.parentField && whole[options.parentField];
  const parentId = (own(named, 'id') ?? named) as Id | undefined;
  const home = targetAt(entity, 'list', parentId == null ? address : { parentId, ...address });
  const target = options.singleton
    ? currentTarget(engine, given)
    : recordOf(currentTarget(engine, home), whole[idField] as Id);
  if (target.idle || isGone(engine.slice, target)) return;

  const intake = relationsOf(target)?.intake(engine, target);
  const value = intake?.take(whole, refuseAs('The received record')) ?? whole;
  for (const related of intake?.found() ?? []) storeLoaded(engine, related);
  const fact: Fact = { record: incomingRecord(target, { value }), source: { kind: 'push' } };
  const isStored = (): boolean => find(engine.slice.records, target.key)?.value !== undefined;
  const creates = optimisticCreates(engine, target.collection);
  if (options.singleton || isStored()) {
    const hasMoved = storeFact(engine, target, fact);
    if (hasMoved) refetchFiltered(engine, target);
  } else if (!creates.length) storeUnknown(engine, target, fact);
  else {
    // It may be the very record that is shown optimistically, which only that create's reply can tell.
    const { session } = engine;
    storeFact(engine, target, fact);
    void Promise.all(creates).then(() => {
      const isOwn = find(engine.slice.records, target.key)?.rowKey !== undefined;
      if (session === engine.session && isStored() && !isOwn)
        storeUnknown(engine, target, { ...fact, record: { ...fact.record, value: {} } });
    });
  }
}

/** The unfiltered lists that have counted a record, and those of which that cannot be told. */
function countingLists(engine: Engine, target: Target): { sure: string[]; unsure: string[] } {
  const { key, collection, entity } = target;
  const record = find(engine.slice.records, key);
  const parent = entity.flat ? (record?.parent ?? target.parent?.key) : undefined;
  const sure = unfilteredLists(collection, parent);
  const unsure = scan(engine.slice.lists, prefixOf(collection, 'list')).filter((list) => {
    if (record?.deleted || isFiltered(list.key) || !isPartlyLoaded(engine, list.key)) return false;
    if (includesId(list.paging?.ids ?? [], idOfKey(key))) return false;
    // A reply that is on its way may have been counted before the delete, or after it.
    return sure.includes(list.key) ? engine.session.loads.has(list.key) : !parent;
  });
  return { sure, unsure: unsure.map((list) => list.key) };
}

/** Removes a record and its descendants. With `stamp`, that write of the user's has deleted it. */
export function evict(engine: Engine, target: Target, stamp?: number): void {
  const keys = withDescendants(engine.slice, target);
  const { sure, unsure } = countingLists(engine, target);
  tellOlderLoads(engine, { deleted: keys });
  dispatch(engine, 'deleted', { key: target.key, keys, lists: sure, ...(stamp && { stamp }) });
  refetchLists(engine, unsure);
  if (!stamp) refetchNumbered(engine, target);
}
