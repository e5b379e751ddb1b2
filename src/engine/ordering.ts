// The ordering rule: a read is stamped when it starts and a write when it is confirmed, and the later stamp wins.
// Each running load keeps what is stored with a later stamp, and lays that over its own reply.
import { parseKey } from '../entities/keys';
import type { Loaded } from '../store/actions';
import { afterInsertion, afterMove, afterRemoval } from '../store/lists';
import { type Attempt, type Engine, type ServerChange, nextStamp } from './engine';

/** The attempts under way that started before `stamp`: those in a collection or, without one, all. */
export function olderAttempts(engine: Engine, collection: string | undefined, stamp: number): Attempt[] {
  return [...engine.session.loads.values()].flatMap(([running]) => {
    const isConcerned = collection === undefined || collection === running?.target.collection;
    return isConcerned && running?.attempt && running.attempt.stamp < stamp ? running.attempt : [];
  });
}

/** Hands a change in a collection to the loads that started before `stamp`. Without `collection`, to all of them. */
export function tellOlderLoads(
  engine: Engine,
  collection: string | undefined,
  change: ServerChange,
  stamp = nextStamp(engine),
): void {
  for (const attempt of olderAttempts(engine, collection, stamp)) attempt.newer.push({ ...change, stamp });
}

/** A reply as it would be had it come before the newer changes. */
export function catchUp(reply: Loaded, attempt: Attempt): Loaded {
  if (!attempt.newer.length) return reply;
  const { key } = reply;
  const changes = [...attempt.newer].sort((a, b) => a.stamp - b.stamp);
  const keys = new Set(reply.records.map((record) => record.key));
  let { paging } = reply;
  for (const { deleted = [], insertion, moves = [] } of changes) {
    for (const each of deleted) keys.delete(each);
    if (!paging) continue;
    paging = afterRemoval(paging, parseKey(key).collection, new Set(deleted));
    if (insertion) paging = afterInsertion(paging, key, insertion);
    for (const move of moves) paging = afterMove(paging, key, move);
  }
  return {
    ...reply,
    records: reply.records.filter((record) => keys.has(record.key)),
    newer: changes.flatMap(({ facts = [] }) => facts.filter(({ record }) => keys.has(record.key))),
    ...(paging && { paging }),
  };
}
