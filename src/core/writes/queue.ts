// One record's writes go out one at a time, in order.
import { type Editor, dispatch, nextStamp } from '../engine/engine';
import { noteSkipped } from '../engine/hooks';
import { sessionGuard } from '../engine/session';
import type { Commit, Saving, Writer } from '../engine/types/write';
import { type Refusal, refusalOf } from '../entities/failure';
import { type Result, failed } from '../entities/result';
import type { Target } from '../entities/target';
import { deferred } from '../helpers/promises';
import { cancelled } from '../http/transport';
import { creationOf } from '../ids/temporary';
import { type Pending, addPending, promisesOf } from '../ordering/pending';
import { maskSecrets } from '../secrets/masking';
import { withoutAliases } from '../slice/aliases';
import { queueOf } from '../slice/selectors';
import type { Write } from '../slice/slice';
import { type Perform, commitWrite, performWrite, startTurn, writtenTarget } from './steps';

/** Receives a write's result, right after the store has been updated. */
export type Listener<T> = (result: Result<T>) => void;

const REASONS = { create: 'save', update: 'save', del: 'delete', call: 'call' } as const;

/**
 * Makes a writer from an entry. It keeps the entry's options as they are now, but its target follows a change of id.
 */
export const writerOf = (editor: Editor, keepalive?: boolean): Writer => ({
  engine: editor.engine,
  send: editor.send,
  entry: editor.entry,
  keepalive,
  get target() {
    return editor.target;
  },
});

/** Whether an entry's writes show before the server has confirmed them. */
export const isOptimistic = ({ entry, target }: Writer): boolean =>
  entry.optimistic ?? target.entity.options.optimistic ?? false;

/** Fails a write before it is queued. */
export function refuseWrite<T>(
  { engine, target }: Writer,
  refusal: Refusal,
  listener?: Listener<T>,
): Promise<Result<T>> {
  if (target.idle) noteSkipped(engine, target, 'idle');
  else dispatch(engine, 'writeFailed', { key: target.key, stamp: nextStamp(engine), refusal });
  listener?.(failed(refusal));
  return Promise.resolve(failed(refusal));
}

/**
 * Queues a write behind the record's earlier writes. If its target has a temporary id, it also waits for that create.
 */
export function enqueue<T>(
  writer: Writer,
  write: Write,
  perform: Perform<T>,
  listener?: Listener<T>,
  saving?: Saving,
): Promise<Result<T>> {
  const { engine, target } = writer;
  const isSameSession = sessionGuard(engine);
  const { stamp } = write;
  const asked = { slice: engine.slice, key: target.key };
  const creation = creationOf(engine, target);
  // Pin the write to the record that is on screen now, by its real id. An alias may lead to another record later.
  const pinned = withoutAliases(target);
  const current = (): Target => writtenTarget(engine, pinned);
  const writeBefore = (): Promise<unknown> | undefined => {
    const queue = queueOf(engine.slice, current().key);
    const index = queue.findIndex((each) => each.stamp === stamp);
    return index > 0 ? promisesOf(engine, queue.slice(index - 1, index))[0] : undefined;
  };

  const runWrite = async (): Promise<Result<T>> => {
    let finish: Commit<T>;
    if (creation) await creation;
    for (let earlier = writeBefore(); earlier; earlier = writeBefore()) await earlier;
    const turn = startTurn(writer, pinned, write, REASONS[write.kind], asked, saving);
    pending.trace = turn.connection.trace;
    try {
      if (!isSameSession()) throw cancelled();
      finish = await performWrite(turn, perform);
    } catch (error) {
      const refusal = maskSecrets(engine, refusalOf(error));
      finish = () => {
        dispatch(engine, 'writeFailed', { key: current().key, stamp, refusal });
        return failed(refusal);
      };
    }
    removePending();
    if (!isSameSession()) return failed(cancelled().refusal);
    const result = commitWrite(turn, finish);
    listener?.(result);
    return result;
  };

  // Register the promise before dispatching: a store subscriber may queue the next write during the dispatch.
  const { promise, resolve } = deferred<Result<T>>();
  const pending: Pending = { done: promise };
  const removePending = addPending(engine, stamp, pending);
  dispatch(engine, 'writeStarted', { key: target.key, write });
  resolve(runWrite());
  return promise;
}

/**
 * Shares the result of the last pending write of this kind, if there is one, so that a double click sends one request.
 */
export function joinPending<T>(
  { engine, target }: Writer,
  kind: Write['kind'],
  listener: Listener<T>,
): Promise<Result<T>> | undefined {
  const isSameSession = sessionGuard(engine);
  const pending = promisesOf(
    engine,
    queueOf(engine.slice, target.key).filter((write) => write.kind === kind),
  );
  if (pending.length) noteSkipped(engine, target, 'shared');
  return (pending.at(-1) as Promise<Result<T>> | undefined)?.then((result) => {
    if (isSameSession()) listener(result);
    return result;
  });
}
