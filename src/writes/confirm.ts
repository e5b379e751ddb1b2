// What all writes do before they go out, and once the server has confirmed them.
import { dispatch } from '../engine/engine';
import { incomingReply } from '../engine/incoming';
import { tellOlderLoads } from '../engine/ordering';
import { goneRefusal, idleRefusal } from '../engine/result';
import { type Refusal, fail, throwRefusal } from '../entities/failure';
import type { Target } from '../entities/target';
import type { RecordReply } from '../http/api';
import { refetchLists } from '../loads/invalidate';
import type { Fields } from '../paths/json';
import type { Insertion } from '../store/actions';
import { isGone } from '../store/descendants';
import { confirmedValue } from '../store/selectors';
import type { Turn } from './queue';

/** Why a target has no record to delete or to call. */
export function noRecordRefusal(target: Target): Refusal | undefined {
  if (target.idle) return idleRefusal(target);
  return target.kind === 'create' ? fail('invalid', 'Create mode has no record yet.').refusal : undefined;
}

/** Throws if the record, or its parent, was deleted while the write waited. */
export function checkPresent({ engine, target }: Turn): void {
  if (isGone(engine.slice, target)) throwRefusal(goneRefusal(target));
}

/** Stores a confirmed write, unless its record was deleted meanwhile, and gives the record. */
export function confirm(
  { engine, entry, target, stamp }: Turn,
  reply?: RecordReply,
  insertion?: Insertion,
): Fields {
  const { key, collection, entity } = target;
  const record = reply && !isGone(engine.slice, target) ? incomingReply(target, reply) : undefined;
  const former = confirmedValue(engine.slice, key);
  if (record) tellOlderLoads(engine, collection, { records: [record], insertion });
  dispatch(engine, 'writeConfirmed', {
    key,
    stamp,
    ...(record && { record }),
    ...(insertion && { insertion }),
  });

  const saved = confirmedValue(engine.slice, record?.key ?? key) ?? reply?.value ?? {};
  const { parentField } = entity.options;
  const moved = !!former && !!parentField && String(former[parentField]) !== String(saved[parentField]);
  if (record && (moved || entry.refetchOnWrite !== false)) refetchLists(engine, target, moved);
  return saved;
}
