// Makes a record from a reply or a push ready for the store.
import { type Id, recordKey } from '../entities/keys';
import type { Target } from '../entities/target';
import type { Fields } from '../paths/json';
import type { IncomingRecord } from '../store/actions';

/** A record of the target's collection. */
export function incomingRecord(target: Target, value: Fields): IncomingRecord {
  const { entity, collection, parent, kind } = target;
  const id = entity.options.singleton ? '' : (value[entity.idField] as Id);
  const key = kind === 'record' ? target.key : recordKey(collection, id);
  return entity.flat && parent ? { key, value, parent: parent.key } : { key, value };
}

/** The record of a reply, with its ETag where the entity locks by that. */
export const incomingReply = (target: Target, value: Fields, etag: string | undefined): IncomingRecord => ({
  ...incomingRecord(target, value),
  ...(target.entity.options.lock === 'etag' && etag && { etag }),
});
