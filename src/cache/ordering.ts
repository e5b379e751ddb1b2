// The ordering rule: a read is stamped when it starts and a write when it is confirmed, and the later stamp wins. Each
// running load collects the changes that are stored with a later stamp, and applies them on top of its reply.
import { type Engine, dispatch, nextStamp } from '../engine/engine';
import { perSession } from '../engine/session';
import type { Attempt, ServerChange } from '../engine/types/load';
import { parseKey, renameKey } from '../entities/keys';
import type { IdChange, IncomingRecord, Loaded } from '../store/actions';
import { afterIdChange } from '../store/reducers/ids';
import { afterInsertion, afterMove, afterRemoval } from '../store/reducers/lists';

/** The requests under way whose replies may have related records. */
export const relatedAttempts = perSession('attempts', () => new Set<Attempt>());

function olderAttempts(engine: Engine, stamp: number): Attempt[] {
  const ofLoads = [...engine.session.loads.values()].flat().flatMap(({ attempt }) => attempt ?? []);
  return [...ofLoads, ...relatedAttempts(engine)].filter((attempt) => attempt.stamp < stamp);
}

/**
 * Passes a change to all loads that started before `stamp`, since any reply may contain its records as related data.
 */
export function tellOlderLoads(engine: Engine, change: ServerChange, stamp = nextStamp(engine)): void {
  for (const attempt of olderAttempts(engine, stamp)) attempt.newer.push({ ...change, stamp });
}

function withIdChange({ key, records, newer = [], paging, ...reply }: Loaded, change: IdChange): Loaded {
  const { from, to } = change;
  const rename = (record: IncomingRecord): IncomingRecord => ({
    ...record,
    key: renameKey(record.key, from, to),
    ...(record.parent && { parent: renameKey(record.parent, from, to) }),
  });
  return {
    ...reply,
    key: renameKey(key, from, to),
    records: records.map(rename),
    newer: newer.map((fact) => ({ ...fact, record: rename(fact.record) })),
    ...(paging && { paging: afterIdChange(paging, parseKey(key).collection, change) }),
  };
}

function withChange(
  reply: Loaded,
  { facts = [], deleted, insertion, moves = [], list }: ServerChange,
): Loaded {
  const { key, newer = [] } = reply;
  let { records, paging } = reply;
  const gone = new Set(deleted);
  if (list?.key === key) paging &&= list.paging;
  if (gone.size) records = records.filter((record) => !gone.has(record.key));
  paging &&= afterRemoval(paging, parseKey(key).collection, gone);
  if (insertion) paging &&= afterInsertion(paging, key, insertion);
  for (const move of moves) paging &&= afterMove(paging, key, move);
  return { ...reply, records, newer: [...newer, ...facts], ...(paging && { paging }) };
}

/** Applies to a reply the changes that were stored after its request started. */
function catchUp(reply: Loaded, attempt: Attempt): Loaded {
  if (!attempt.newer.length) return reply;
  let loaded = reply;
  for (const change of [...attempt.newer].sort((a, b) => a.stamp - b.stamp))
    loaded = change.idChange ? withIdChange(loaded, change.idChange) : withChange(loaded, change);
  const keys = new Set(loaded.records.map(({ key }) => key));
  return { ...loaded, newer: loaded.newer?.filter(({ record }) => keys.has(record.key)) };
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
