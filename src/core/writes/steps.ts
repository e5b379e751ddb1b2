// The steps of every write, whether it comes from the queue or has waited in the outbox: it gets its turn, passes the
// plugins, is sent, and is committed.
import { connectionFor } from '../engine/connection';
import type { Engine } from '../engine/engine';
import { hooksOf, throughHooks } from '../engine/hooks';
import { relationsOf } from '../engine/relations';
import type { Commit, Saving, Turn, WriteTurn, Writer } from '../engine/types/write';
import type { Result } from '../entities/result';
import type { Target } from '../entities/target';
import type { Reason } from '../http/connection';
import { currentTarget } from '../ids/current';
import type { Fields } from '../json/json';
import { withoutAliases } from '../slice/aliases';
import type { Write } from '../slice/slice';
import { find } from '../slice/table';
import { causeOf } from './turn';

/** Sends a write, and resolves to the step that stores its reply. */
export type Perform<T> = (turn: Turn) => Promise<Commit<T>>;

/** The record that a write was made for, by its present id. An alias may lead to another record by now. */
export const writtenTarget = (engine: Engine, pinned: Target): Target =>
  withoutAliases(currentTarget(engine, pinned));

/** Gives a write its turn. `target` is the record that it was made for, without aliases. */
export function startTurn(
  { engine, entry, send, keepalive }: Omit<Writer, 'target'>,
  target: Target,
  write: Write,
  reason: Reason,
  asked: Turn['asked'],
  saving?: Saving,
): Turn {
  return {
    engine,
    entry,
    get target() {
      return writtenTarget(engine, target);
    },
    send,
    stamp: write.stamp,
    kind: write.kind,
    write,
    asked,
    saving,
    connection: { ...connectionFor(engine, writtenTarget(engine, target), { reason }, send), keepalive },
    lists: engine.slice.lists,
  };
}

/** Sends a write through the plugins. It leaves once the related records that it names have their real ids. */
export function performWrite<T>(first: Turn, perform: Perform<T>): Promise<Commit<T>> {
  const send: Perform<T> = (turn) =>
    relationsOf(turn.target)
      ?.awaitIds(turn.engine, turn.target, turn.stamp)
      .then(() => perform(turn)) ?? perform(turn);
  return throughHooks(first.engine, send, (hooks, turn, next) =>
    hooks.aroundWrite?.(turn, next as (turn: WriteTurn) => Promise<Commit<T>>),
  )(first);
}

/** Stores a write's outcome, and tells the hooks if the server has confirmed it. */
export function commitWrite<T>(turn: Turn, commit: Commit<T>): Result<T> {
  const { engine, send, write } = turn;
  const before = find(engine.slice.records, turn.target.key);
  const result = commit();
  if (result.ok && !result.queued) {
    const { target } = turn;
    const after = find(engine.slice.records, target.key) ?? { value: result.value as Fields };
    const cause = causeOf(turn);
    for (const hooks of hooksOf(engine)) hooks.afterWrite?.({ target, send, write, cause, before, after });
  }
  return result;
}
