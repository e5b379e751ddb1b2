// The ordering rule: a read is stamped when it starts and a write when it is confirmed, and the later stamp wins.
// Each running load keeps what is stored with a later stamp, and lays that over its own reply.
import type { Loaded } from '../store/actions';
import { afterInsertion, afterRemoval } from '../store/lists';
import { type Engine, type ServerChange, nextStamp } from './engine';

/** Hands a change in a collection to the loads that started before `stamp`. Without `collection`, to all of them. */
export function tellOlderLoads(
  engine: Engine,
  collection: string | undefined,
  change: ServerChange,
  stamp = nextStamp(engine),
): void {
  for (const [running] of engine.session.loads.values()) {
    if (!running?.attempt || running.attempt.stamp >= stamp) continue;
    if (collection === undefined || collection === running.target.collection)
      running.attempt.newer.push(change);
  }
}

/** A reply as it would be had it come before the newer changes. */
export function catchUp(reply: Loaded, collection: string, newer: readonly ServerChange[]): Loaded {
  if (!newer.length) return reply;
  const records = new Map(reply.records.map((record) => [record.key, record]));
  let { paging } = reply;
  for (const { records: changed = [], deleted = [], insertion } of newer) {
    for (const record of changed) {
      const { key, value, freshness } = record;
      const older = records.get(key);
      if (!older) continue;
      records.set(
        key,
        freshness ? { key, value } : { ...older, ...record, value: { ...older.value, ...value } },
      );
    }
    for (const key of deleted) records.delete(key);
    if (paging) paging = afterRemoval(paging, collection, new Set(deleted));
    if (paging && insertion) paging = afterInsertion(paging, reply.key, insertion);
  }
  return { ...reply, records: [...records.values()], ...(paging && { paging }) };
}
