// The ids that optimistic rows have until the server has answered.
import type { Engine } from '../engine/engine';
import { perSession } from '../engine/session';
import type { Id } from '../entities/keys';
import type { Result } from '../entities/result';
import type { Target } from '../entities/target';
import { promisesOf } from '../ordering/pending';
import { queueOf } from '../slice/selectors';
import { find } from '../slice/table';

/** Maps each optimistic row's temporary id to the real id that the server gave it. */
export const realIdsOf = perSession('realIds', ({ onCollect }) => {
  const realIds = new Map<Id, Id>();
  onCollect.push((key, slice) => realIds.delete(find(slice.records, key)?.rowKey ?? ''));
  return realIds;
});

/** The create that will give a target, or its ancestor, a real id. */
export const creationOf = (engine: Engine, { temporary }: Target): Promise<Result<unknown>> | undefined =>
  temporary &&
  promisesOf(
    engine,
    queueOf(engine.slice, temporary.key).filter((write) => write.row),
  )[0];
