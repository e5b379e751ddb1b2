// What belongs to one user, and is dropped whole at a logout.
import type { Login } from '../http/connection';
import type { Slice } from '../slice/slice';

/** The session state that all modules share. A module keeps its own state through {@link perSession}. */
export interface Session {
  readonly controller: AbortController;
  readonly login: Login;
  /** The state that modules keep through {@link perSession}, by name. */
  readonly parts: Record<string, unknown>;
  /** Callbacks that are called with each key that is about to be garbage-collected. */
  readonly onCollect: ((key: string, slice: Slice) => void)[];
}

/** Anything that has a current session, such as an engine. */
export interface InSession {
  readonly session: Session;
}

/** A session in which nothing has happened. */
export const newSession = (): Session => ({
  controller: new AbortController(),
  login: {},

  parts: {},
  onCollect: [],
});

/** Call this before an `await`. The returned function then says whether the session is still the same (no logout). */
export function sessionGuard(engine: InSession): () => boolean {
  const { session } = engine;
  return () => session === engine.session;
}

/** State that one part of the library keeps under a name. It is made on first use, and a logout drops it. */
export const perSession =
  <T>(name: string, create: (session: Session) => T) =>
  ({ session }: InSession): T => {
    session.parts[name] ??= create(session);
    return session.parts[name] as T;
  };

/** A map by slice key. A logout drops the map, and an entry is deleted when its key is garbage-collected. */
export const perKey = <T>(name: string): ((engine: InSession) => Map<string, T>) =>
  perSession(name, ({ onCollect }) => {
    const map = new Map<string, T>();
    onCollect.push((key) => map.delete(key));
    return map;
  });
