// Takes in what the app has heard by other ways than a request, such as a WebSocket.
import { type Engine, dispatch } from '../engine/engine';
import { incomingRecord } from '../engine/incoming';
import { tellOlderLoads } from '../engine/ordering';
import { optimisticCreates } from '../engine/pending';
import type { Id } from '../entities/keys';
import type { Entity } from '../entities/registry';
import { type Target, homeLists, recordOf, targetAt } from '../entities/target';
import { type Refuse, checkRecord, fromWire } from '../http/records';
import { type Fields, toJson } from '../paths/json';
import type { Payloads } from '../store/actions';
import { isGone, withDescendants } from '../store/descendants';
import { find } from '../store/table';

/** Refuses what the app has handed in, which the error calls `subject`. */
export const refuseAs =
  (subject: string): Refuse =>
  (problem) => {
    throw new Error(`${subject} is ${problem}.`);
  };

/** Checks and copies a record that the app has handed in. */
export const toRecord = (entity: Entity, data: unknown, subject: string): Fields =>
  checkRecord(fromWire(entity, toJson(data, [entity.name])), entity, undefined, refuseAs(subject));

/** Merges a pushed record into the store. One that was unknown joins its parent's unfiltered list. */
export function receive(engine: Engine, { entity, address }: Target, data: object): void {
  const { idField, options } = entity;
  const partial = address.id == null ? data : { [idField]: address.id, ...data };
  const value = toRecord(entity, partial, 'The received record');
  const id = value[idField] as Id;
  const parentId = options.parentField && (value[options.parentField] as Id | undefined);
  const home = targetAt(entity, 'list', parentId == null ? address : { parentId, ...address });
  const target = recordOf(home, id);
  if (target.idle || isGone(engine.slice, target)) return;

  const storePush = (payload: Payloads['received']): void => {
    tellOlderLoads(engine, target.collection, { records: [payload.record], insertion: payload.insertion });
    dispatch(engine, 'received', payload);
  };
  const record = incomingRecord(target, value);
  const insertion = { id, lists: homeLists(home) };
  const isNew = !options.singleton && !find(engine.slice.records, target.key)?.value;
  const creates = optimisticCreates(engine, target.collection);
  storePush(isNew && !creates.length ? { record, insertion } : { record });
  // It may be the very record that is shown optimistically, which only that create's reply can tell.
  if (isNew && creates.length) {
    const { session } = engine;
    void Promise.all(creates).then(() => {
      if (session === engine.session && find(engine.slice.records, target.key)?.value)
        storePush({ record: { ...record, value: {} }, insertion });
    });
  }
}

/** Removes a record and its descendants. With `stamp`, that write of the user's has deleted it. */
export function evict(engine: Engine, target: Target, stamp?: number): void {
  const keys = withDescendants(engine.slice, target);
  tellOlderLoads(engine, undefined, { deleted: keys });
  dispatch(engine, 'deleted', { key: target.key, keys, ...(stamp && { stamp }) });
}
