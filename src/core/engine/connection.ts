// Makes the connection that every request goes through.
import type { Target } from '../entities/target';
import type { Cause, Connection } from '../http/connection';
import type { Send } from '../http/transport';
import type { Engine } from './engine';
import { hooksOf } from './hooks';
import { relationsOf } from './relations';

/** The connection for a target's requests. A logout aborts them, unless the caller passes its own `signal`. */
export function connectionFor(
  engine: Engine,
  target: Target,
  cause: Cause,
  send?: Send,
  signal = engine.session.controller.signal,
): Connection {
  const trace = hooksOf(engine)
    .find((hooks) => hooks.trace)
    ?.trace?.(target, cause);
  return {
    login: engine.session.login,
    signal,
    send,
    trace,
    renewLogin: (renew) =>
      hooksOf(engine)
        .find((hooks) => hooks.renewLogin)
        ?.renewLogin?.(renew),
    newIntake: () => relationsOf(target)?.intake(engine, target, trace),
  };
}
