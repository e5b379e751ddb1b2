// The ordering rule: a read is stamped when it starts and a write when it is confirmed, and the later stamp wins. Each
// running load collects the changes that are stored with a later stamp, and applies them on top of its reply.
import { type Engine, dispatch, nextStamp } from '../engine/engine';
import { perSession } from '../engine/session';
import type { Attempt, ServerChange } from '../engine/types/load';
import { parseKey, renameKey } from '../entities/keys';
import type { IdChange, IncomingRecord, Loaded } from '../slice/actions';
import { afterIdChange, afterInsertion, afterMove, afterRemoval } from '../slice/paging';
import type { Paging } from '../slice/slice';

/** The reads under way, the oldest first. A write counts too if its reply may have related records. */
export const runningAttempts = perSession('attempts', () => new Set<Attempt>());

function olderAttempts(engine: Engine, stamp: number): Attempt[] {
  const older: Attempt[] = [];
  for (const attempt of runningAttempts(engine)) {
    if (attempt.stamp >= stamp) break;
    older.push(attempt);
  }
  return older;
}

/**
 * Passes a change to all loads that started before `stamp`, since any reply may contain its records as related data.
 */
export function tellOlderLoads(engine: Engine, change: ServerChange, stamp = nextStamp(engine)): void {
  const stamped = { ...change, stamp };
  for (const attempt of olderAttempts(engine, stamp)) attempt.newer.push(stamped);
}

function renamed(record: IncomingRecord, { from, to }: IdChange): IncomingRecord {
  const { key, parent } = record;
  return { ...record, key: renameKey(key, from, to), ...(parent && { parent: renameKey(parent, from, to) }) };
}

/** The rows of the list at `key` after a change. */
function pagingAfter(
  given: Paging,
  key: string,
  { list, deleted, insertion, moves = [], idChange }: ServerChange,
): Paging | undefined {
  const { collection } = parseKey(key);
  let paging = list?.key === key ? list.paging : given;
  if (idChange) paging &&= afterIdChange(paging, collection, idChange);
  if (deleted) paging &&= afterRemoval(paging, collection, new Set(deleted));
  if (insertion) paging &&= afterInsertion(paging, key, insertion);
  for (const move of moves) paging &&= afterMove(paging, key, move);
  return paging;
}

/** Applies to a reply the changes that were stored after its request started. */
function catchUp(reply: Loaded, attempt: Attempt): Loaded {
  if (!attempt.newer.length) return reply;
  let { key, records, paging } = reply;
  let newer = [...(reply.newer ?? [])];
  for (const change of [...attempt.newer].sort((a, b) => a.stamp - b.stamp)) {
    const { facts = [], deleted, idChange } = change;
    paging &&= pagingAfter(paging, key, change);
    for (const fact of facts) newer.push(fact);
    if (deleted) {
      const gone = new Set(deleted);
      records = records.filter((record) => !gone.has(record.key));
    }
    if (idChange) {
      key = renameKey(key, idChange.from, idChange.to);
      records = records.map((record) => renamed(record, idChange));
      newer = newer.map((fact) => ({ ...fact, record: renamed(fact.record, idChange) }));
    }
  }
  const keys = new Set(records.map((record) => record.key));
  return {
    ...reply,
    key,
    records,
    newer: newer.filter(({ record }) => keys.has(record.key)),
    ...(paging && { paging }),
  };
}

/** Stores the reply that an attempt has read. Without an `attempt`, the reply counts as the newest data. */
export function storeLoaded(engine: Engine, reply: Loaded, attempt?: Attempt): void {
  const loaded = attempt ? catchUp(reply, attempt) : reply;
  const { key, source, paging } = loaded;
  const stamp = attempt?.stamp ?? nextStamp(engine);
  if (olderAttempts(engine, stamp).length) {
    const facts = loaded.records.map((record) => ({ record, source }));
    tellOlderLoads(engine, { facts, ...(paging && { list: { key, paging } }) }, stamp);
  }
  dispatch(engine, 'loaded', loaded);
}
