// The pending writes, for whatever has to wait for them.
import type { Engine } from '../engine/engine';
import { perSession } from '../engine/session';
import { collectionOf, prefixOf } from '../entities/keys';
import type { Result } from '../entities/result';
import type { Trace } from '../http/connection';
import type { Write } from '../slice/slice';
import { scan } from '../slice/table';

type WritePromise = Promise<Result<unknown>>;

/** A write that has not ended. Its queue owns it. */
export interface Pending {
  readonly done: WritePromise;
  /** Its requests, once it has its turn. */
  trace?: Trace;
}

const pendingOf = perSession('writes', () => new Map<number, Pending>());

/** Notes a write as pending, until the returned function is called. */
export function addPending(engine: Engine, stamp: number, pending: Pending): () => void {
  const all = pendingOf(engine);
  all.set(stamp, pending);
  return () => all.delete(stamp);
}

const pendingAmong = (engine: Engine, writes: readonly Write[]): Readonly<Pending>[] =>
  writes.flatMap(({ stamp }) => pendingOf(engine).get(stamp) ?? []);

/** The promises of pending writes. */
export const promisesOf = (engine: Engine, writes: readonly Write[]): WritePromise[] =>
  pendingAmong(engine, writes).map(({ done }) => done);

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
export const pendingDeletes = (engine: Engine, collection: string): Readonly<Pending>[] =>
  pendingAmong(
    engine,
    writesIn(engine, collection).filter((write) => write.kind === 'del'),
  );
