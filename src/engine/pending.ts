// Finds the pending writes that something else has to wait for.
import { collectionOf, prefixOf } from '../entities/keys';
import type { Target } from '../entities/target';
import { queueOf } from '../store/selectors';
import type { Write } from '../store/slice';
import { scan } from '../store/table';
import type { Engine } from './engine';
import type { Result } from './result';

type Outcome = Promise<Result<unknown>>;

/** The promises of pending writes. */
export const outcomesOf = (engine: Engine, writes: readonly Write[]): Outcome[] =>
  writes.flatMap(({ stamp }) => engine.session.writes.get(stamp) ?? []);

const writesIn = ({ slice }: Engine, collection: string): Write[] =>
  scan(slice.writes, prefixOf(collection, 'record')).flatMap(({ key, queue }) =>
    collectionOf(key) === collection ? queue : [],
  );

/** The creates whose rows a collection shows optimistically. */
export const optimisticCreates = (engine: Engine, collection: string): Outcome[] =>
  outcomesOf(
    engine,
    writesIn(engine, collection).filter((write) => write.row),
  );

/** The creates under way in a collection. */
export const pendingCreates = ({ slice }: Engine, collection: string): Write[] =>
  scan(slice.writes, prefixOf(collection, 'create')).flatMap(({ queue }) => queue);

/** The deletes under way in a collection. */
export const pendingDeletes = (engine: Engine, collection: string): Outcome[] =>
  outcomesOf(
    engine,
    writesIn(engine, collection).filter((write) => write.kind === 'del'),
  );

/** The create that will give a target, or its ancestor, a real id. */
export const creationOf = (engine: Engine, { temporary }: Target): Outcome | undefined =>
  temporary &&
  outcomesOf(
    engine,
    queueOf(engine.slice, temporary.key).filter((write) => write.row),
  )[0];
