// Makes the connection that every request goes through.
import type { Target } from '../entities/target';
import type { Cause, Connection } from '../http/connection';
import type { Send } from '../http/transport';
import type { Engine } from './engine';
import { relationsOf } from './relations';

/** The connection for a target's requests. A logout aborts them, unless the caller passes its own `signal`. */
export const connectionFor = (
  engine: Engine,
  target: Target,
  cause: Cause,
  send?: Send,
  signal = engine.session.controller.signal,
): Connection => ({
  cause,
  login: engine.session.login,
  signal,
  send,
  trace: engine.tracer?.trace(target, cause, signal),
  newIntake: () => relationsOf(target)?.intake(engine, target),
});
