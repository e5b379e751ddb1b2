// Finds the pending writes that something else has to wait for.
import type { Engine } from '../engine/engine';
import { collectionOf, prefixOf } from '../entities/keys';
import type { Result } from '../entities/result';
import type { Write } from '../slice/slice';
import { scan } from '../slice/table';

type WritePromise = Promise<Result<unknown>>;

/** The promises of pending writes. */
export const promisesOf = (engine: Engine, writes: readonly Write[]): WritePromise[] =>
  writes.flatMap(({ stamp }) => engine.session.writes.get(stamp) ?? []);

const writesIn = ({ slice }: Engine, collection: string): Write[] =>
  scan(slice.writes, prefixOf(collection, 'record')).flatMap(({ key, queue }) =>
    collectionOf(key) === collection ? queue : [],
  );

/** The creates whose rows a collection shows optimistically. */
export const optimisticCreates = (engine: Engine, collection: string): WritePromise[] =>
  promisesOf(
    engine,
    writesIn(engine, collection).filter((write) => write.row),
  );

/** The creates under way in a collection. */
export const pendingCreates = ({ slice }: Engine, collection: string): Write[] =>
  scan(slice.writes, prefixOf(collection, 'create')).flatMap(({ queue }) => queue);

/** The deletes under way in a collection. */
export const pendingDeletes = (engine: Engine, collection: string): WritePromise[] =>
  promisesOf(
    engine,
    writesIn(engine, collection).filter((write) => write.kind === 'del'),
  );
