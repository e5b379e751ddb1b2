// The ids that optimistic rows have until the server has answered.
import type { Engine } from '../engine/engine';
import { type InSession, perSession } from '../engine/session';
import type { Id } from '../entities/keys';
import type { Result } from '../entities/result';
import type { RealIds, Target } from '../entities/target';
import { promisesOf } from '../ordering/pending';
import { queueOf } from '../slice/selectors';
import { find } from '../slice/table';

const mapOf = perSession('realIds', ({ onCollect }) => {
  const realIds = new Map<Id, Id>();
  onCollect.push((key, slice) => realIds.delete(find(slice.records, key)?.rowKey ?? ''));
  return realIds;
});

/** Maps each optimistic row's temporary id to the real id that the server gave it. */
export const realIdsOf: (engine: InSession) => RealIds = mapOf;

/** Notes the id that the server has given an optimistic row. */
export const setRealId = (engine: InSession, temporary: Id, id: Id): void =>
  void mapOf(engine).set(temporary, id);

/** The create that will give a target, or its ancestor, a real id. */
export const creationOf = (engine: Engine, { temporary }: Target): Promise<Result<unknown>> | undefined =>
  temporary &&
  promisesOf(
    engine,
    queueOf(engine.slice, temporary.key).filter((write) => write.row),
  )[0];
