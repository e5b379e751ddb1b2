// Stores records that the app has received outside a request, such as over a WebSocket.
import type { Engine } from '../engine/engine';
import { relationsOf } from '../engine/relations';
import { sessionGuard } from '../engine/session';
import type { Id } from '../entities/keys';
import { type Target, recordOf, targetAt } from '../entities/target';
import type { Cause } from '../http/connection';
import { refuseAs, toRecord } from '../http/given';
import type { RecordReply } from '../http/records';
import { currentTarget } from '../ids/current';
import { own } from '../json/json';
import { storeLoaded } from '../ordering/attempts';
import { storeFact } from '../ordering/facts';
import { optimisticCreates } from '../ordering/pending';
import type { Fact } from '../slice/actions';
import { isGone } from '../slice/descendants';
import { incomingRecord, insertionOf } from '../slice/records/incoming';
import { find } from '../slice/table';
import { refetchFiltered, refetchLists, refetchNumbered } from './refetch';
import { isPartlyLoaded } from './removal';

/**
 * Stores a record that is new to the store, and adds it to its lists. A partly loaded list is reloaded instead, since
 * the record may already be on one of its unloaded pages.
 */
function storeUnknown(engine: Engine, target: Target, fact: Fact, cause: Cause): void {
  const insertion = insertionOf(target, target.id as Id);
  const unsure = insertion.lists.filter((list) => isPartlyLoaded(engine, list));
  storeFact(engine, target, fact, {
    ...insertion,
    lists: insertion.lists.filter((list) => !unsure.includes(list)),
  });
  refetchLists(engine, unsure, cause);
  refetchNumbered(engine, target, cause);
}

/** Merges a pushed record into the store. A new record joins its parent's unfiltered list. */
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
  storePushed(engine, target, { value }, { reason: 'invalidate' });
}

/** Stores a pushed record, which is in its stored form already. */
export function storePushed(engine: Engine, target: Target, record: RecordReply, cause: Cause): void {
  const { options } = target.entity;
  const fact: Fact = { record: incomingRecord(target, record), source: { kind: 'push' } };
  const isStored = (): boolean => find(engine.slice.records, target.key)?.value !== undefined;
  const creates = optimisticCreates(engine, target.collection);
  if (options.singleton || isStored()) {
    const hasMoved = storeFact(engine, target, fact);
    if (hasMoved) refetchFiltered(engine, target, cause);
  } else if (!creates.length) storeUnknown(engine, target, fact, cause);
  else {
    // This may be the record that an optimistic row already shows. Only the create's reply can tell, so wait for it
    // before adding the record to any list.
    const isSameSession = sessionGuard(engine);
    storeFact(engine, target, fact);
    void Promise.all(creates).then(() => {
      const isOwn = find(engine.slice.records, target.key)?.rowKey !== undefined;
      if (isSameSession() && isStored() && !isOwn)
        storeUnknown(engine, target, { ...fact, record: { ...fact.record, value: {} } }, cause);
    });
  }
}
