// One record's writes go out one at a time, in order.
import { type Refusal, refusalOf } from '../entities/failure';
import { type Target, relocate } from '../entities/target';
import type { Connection } from '../http/retry';
import { cancelled } from '../http/transport';
import { queueOf } from '../store/selectors';
import type { Write } from '../store/slice';
import { type Engine, type Reader, connectionOf, dispatch } from './engine';
import type { Result } from './entry';
import { creationOf, outcomesOf } from './pending';

/** An entry that writes. */
export interface Writer extends Omit<Reader, 'wake'> {
  engine: Engine;
}

/** Makes a write's request. What it gives stores the reply, in one step, and returns the write's value. */
export type Perform<T> = (target: Target, connection: Connection) => Promise<() => T>;

/** Hears how a write ended, right after the store has. */
export type Listener<T> = (result: Result<T>) => void;

/** A failed result. */
export const failed = ({ failure }: Refusal): Result<never> => ({ ok: false, failure });

/** Runs an app's callback. Its error is reported, and does not turn a saved write into a failed one. */
export function guard(callback: () => unknown): void {
  try {
    callback();
  } catch (error) {
    console.error(error);
  }
}

/** Queues a write behind the earlier ones of its record, and behind the create that its id comes from. */
export function enqueue<T>(
  { engine, target, send }: Writer,
  write: Write,
  perform: Perform<T>,
  listener: Listener<T>,
): Promise<Result<T>> {
  const { session } = engine;
  const { stamp } = write;
  const creation = creationOf(engine, target);
  const before = [...outcomesOf(engine, queueOf(engine.slice, target.key)), ...(creation ? [creation] : [])];
  const current = (): Target => relocate(target, session.realIds);

  const run = async (): Promise<Result<T>> => {
    let finish: () => Result<T>;
    if (before.length) await Promise.all(before);
    try {
      if (engine.session !== session) throw cancelled();
      const commit = await perform(current(), connectionOf(session, send));
      finish = () => ({ ok: true, value: commit() });
    } catch (error) {
      const refusal = refusalOf(error);
      finish = () => {
        dispatch(engine, 'writeFailed', { key: current().key, stamp, refusal });
        return failed(refusal);
      };
    }
    session.writes.delete(stamp);
    if (engine.session !== session) return failed(cancelled().refusal);
    const result = finish();
    listener(result);
    return result;
  };

  // The promise comes first: a subscriber of the store may queue the next write during this dispatch.
  let start!: (result: Promise<Result<T>>) => void;
  const outcome = new Promise<Result<T>>((resolve) => (start = resolve));
  session.writes.set(stamp, outcome);
  dispatch(engine, 'writeStarted', { key: target.key, write });
  start(run());
  return outcome;
}

/** Waits for the last pending write of a kind instead of repeating it, as after a double click. */
export function share<T>(
  { engine, target }: Writer,
  kind: Write['kind'],
  listener: Listener<T>,
): Promise<Result<T>> | undefined {
  const { session } = engine;
  const twins = outcomesOf(
    engine,
    queueOf(engine.slice, target.key).filter((write) => write.kind === kind),
  );
  return (twins.at(-1) as Promise<Result<T>> | undefined)?.then((result) => {
    if (engine.session === session) listener(result);
    return result;
  });
}
