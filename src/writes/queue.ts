// One record's writes go out one at a time, in order.
import { maskSecrets } from '../drafts/secrets';
import { currentTarget } from '../engine/aliases';
import { type Engine, type Reader, dispatch } from '../engine/engine';
import { creationOf, outcomesOf } from '../engine/pending';
import { connectionFor, relationsOf } from '../engine/relations';
import { type Result, deferred, failed } from '../engine/result';
import { type Refusal, refusalOf } from '../entities/failure';
import { type Target, withoutAliases } from '../entities/target';
import type { Connection } from '../http/retry';
import { cancelled } from '../http/transport';
import type { Fields } from '../paths/json';
import { queueOf } from '../store/selectors';
import type { Slice, Write } from '../store/slice';
import { find } from '../store/table';
import { touch } from './touches';

/** An entry that writes. */
export interface Writer extends Omit<Reader, 'notify'> {
  engine: Engine;
  /** Whether its request has to outlast the page. */
  keepalive?: boolean;
}

/** A write whose turn has come. Its target always has the present ids, so it is read anew after each wait. */
export interface Turn extends Writer {
  stamp: number;
  kind: Write['kind'];
  connection: Connection;
  /** The lists as they were when its turn came. */
  lists: Slice['lists'];
}

/** Stores a write's reply, in one step, and says how the write has ended. */
export type Commit<T> = () => Result<T>;

/** Hears how a write ended, right after the store has. */
export type Listener<T> = (result: Result<T>) => void;

/** Whether an entry's writes show before the server has confirmed them. */
export const isOptimistic = ({ entry, target }: Writer): boolean =>
  entry.optimistic ?? target.entity.options.optimistic ?? false;

/** Runs an app's callback. Its error is reported, and does not turn a saved write into a failed one. */
export function runCallback(callback: () => unknown): void {
  try {
    callback();
  } catch (error) {
    console.error(error);
  }
}

/** Ends a write that is not even queued. */
export function refuseWrite<T>(
  { engine, target }: Writer,
  refusal: Refusal,
  listener?: Listener<T>,
): Promise<Result<T>> {
  if (!target.idle) dispatch(engine, 'draftRefused', { key: target.key, refusal });
  listener?.(failed(refusal));
  return Promise.resolve(failed(refusal));
}

/** Queues a write behind the earlier ones of its record, and behind the create that its id comes from. */
export function enqueue<T>(
  writer: Writer,
  write: Write,
  perform: (turn: Turn) => Promise<Commit<T>>,
  listener?: Listener<T>,
): Promise<Result<T>> {
  const { engine, target, send, keepalive } = writer;
  const { session } = engine;
  const { stamp } = write;
  const creation = creationOf(engine, target);
  // A write is about the record that was on screen, and uses its real id.
  const pinned = withoutAliases(target);
  const current = (): Target => withoutAliases(currentTarget(engine, pinned));
  const writeBefore = (): Promise<unknown> | undefined => {
    const queue = queueOf(engine.slice, current().key);
    const index = queue.findIndex((each) => each.stamp === stamp);
    return index > 0 ? outcomesOf(engine, queue.slice(index - 1, index))[0] : undefined;
  };

  const runWrite = async (): Promise<Result<T>> => {
    let finish: Commit<T>;
    if (creation) await creation;
    for (let earlier = writeBefore(); earlier; earlier = writeBefore()) await earlier;
    try {
      if (engine.session !== session) throw cancelled();
      const relations = relationsOf(target);
      if (relations) await relations.awaitIds(engine, current(), stamp);
      const connection = { ...connectionFor(engine, current(), session.controller.signal, send), keepalive };
      finish = await perform({
        engine,
        entry: writer.entry,
        get target() {
          return current();
        },
        send,
        stamp,
        kind: write.kind,
        connection,
        lists: engine.slice.lists,
      });
    } catch (error) {
      const refusal = maskSecrets(engine, refusalOf(error));
      finish = () => {
        dispatch(engine, 'writeFailed', { key: current().key, stamp, refusal });
        return failed(refusal);
      };
    }
    session.writes.delete(stamp);
    if (engine.session !== session) return failed(cancelled().refusal);
    const record = find(engine.slice.records, current().key);
    const result = finish();
    if (result.ok) {
      const saved = find(engine.slice.records, current().key) ?? { value: result.value as Fields };
      touch(engine, current(), send, [record, saved]);
    }
    listener?.(result);
    return result;
  };

  // The promise comes first: a subscriber of the store may queue the next write during this dispatch.
  const { promise, resolve } = deferred<Result<T>>();
  session.writes.set(stamp, promise);
  dispatch(engine, 'writeStarted', { key: target.key, write });
  resolve(runWrite());
  return promise;
}

/** Waits for the last pending write of a kind instead of repeating it, as after a double click. */
export function joinPending<T>(
  { engine, target }: Writer,
  kind: Write['kind'],
  listener: Listener<T>,
): Promise<Result<T>> | undefined {
  const { session } = engine;
  const pending = outcomesOf(
    engine,
    queueOf(engine.slice, target.key).filter((write) => write.kind === kind),
  );
  return (pending.at(-1) as Promise<Result<T>> | undefined)?.then((result) => {
    if (engine.session === session) listener(result);
    return result;
  });
}
