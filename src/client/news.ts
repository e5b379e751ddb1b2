// The ordering rule: a read is stamped when it starts and a write when it is confirmed, and the later stamp wins.
// Each running load keeps what lands with a later stamp, and lays that over its own reply.
import { type Id, recordKey } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Answer } from '../http/api';
import type { Fields } from '../paths/json';
import type { Arrival, Loaded } from '../store/actions';
import { joined, without } from '../store/records';
import type { Engine, News } from './engine';

/** Hands news of a collection to the loads that started before `stamp`. Without `collection`, to all of them. */
export function publish(
  engine: Engine,
  collection: string | undefined,
  news: News,
  stamp = ++engine.stamp,
): void {
  for (const [job] of engine.session.loads.values()) {
    if (job?.stamp && job.stamp < stamp && (collection ?? job.target.collection) === job.target.collection)
      job.newer.push(news);
  }
}

/** A reply as it would be had it landed before the newer news. */
export function catchUp(reply: Loaded, collection: string, newer: readonly News[]): Loaded {
  if (!newer.length) return reply;
  const records = new Map(reply.records.map((record) => [record.key, record]));
  let { paging } = reply;
  for (const { records: arrivals = [], deleted = [], joining } of newer) {
    for (const arrival of arrivals) {
      const { key, value, loadedAt } = arrival;
      const older = records.get(key);
      if (!older) continue;
      records.set(
        key,
        loadedAt === undefined
          ? { ...older, ...arrival, value: { ...older.value, ...value } }
          : { key, value },
      );
    }
    for (const key of deleted) records.delete(key);
    paging &&= { ...paging, ...without(paging, collection, new Set(deleted)) };
    if (joining) paging &&= { ...paging, ...joined(paging, reply.key, joining) };
  }
  return { ...reply, records: [...records.values()], ...(paging && { paging }) };
}

/** A record of the target's collection, ready for the store. */
export function arrivalOf({ entity, collection, parent, kind, key }: Target, value: Fields): Arrival {
  const at =
    kind === 'record'
      ? key
      : recordKey(collection, entity.options.singleton ? '' : (value[entity.idField] as Id));
  return entity.flat && parent ? { key: at, value, parent: parent.key } : { key: at, value };
}

/** The same for a reply, with its ETag where the entity locks by that. */
export const arrivalFrom = (target: Target, { value, etag }: Answer): Arrival => ({
  ...arrivalOf(target, value),
  ...(target.entity.options.lock === 'etag' && { etag }),
});
