// Makes a record from a reply or a push ready for the store.
import { type Id, recordKey } from '../../entities/keys';
import { lockOf } from '../../entities/locks';
import { type Target, homeLists } from '../../entities/target';
import type { IncomingRecord, Insertion } from '../actions';

/** Builds the store's form of a record in the target's collection. The ETag is kept only under `lock: 'etag'`. */
export function incomingRecord(
  target: Target,
  { value, etag, spelling }: Omit<IncomingRecord, 'key'>,
): IncomingRecord {
  const { entity, collection, parent, kind } = target;
  const key = kind === 'record' ? target.key : recordKey(collection, value[entity.idField] as Id);
  const record: IncomingRecord = { key, value };
  if (entity.flat && parent) record.parent = parent.key;
  if (etag && lockOf(entity).usesEtag) record.etag = etag;
  if (spelling) record.spelling = spelling;
  return record;
}

/** How a new record joins the lists of a target's parent. */
export const insertionOf = (target: Target, id: Id): Insertion => ({
  id,
  lists: homeLists(target),
  ...(target.entity.options.newestFirst && { isFirst: true }),
});
