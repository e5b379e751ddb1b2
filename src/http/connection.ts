// What a request needs from the client that makes it.
import type { Intake } from './records';
import type { Send } from './transport';

/** Why a request is made. */
export type Cause =
  /** An entry with `load` has come on screen. */
  | 'mount'
  /** The app has called the method of this name. */
  | 'load'
  | 'refresh'
  | 'more'
  | 'invalidate'
  | 'save'
  | 'delete'
  | 'call'
  /** The option of this name, or `refetchOnFocus` or `refetchOnReconnect`, asks for it. */
  | 'include'
  | 'poll'
  | 'focus'
  | 'reconnect'
  /** A write needs the whole record, or its lock, before it can go out. */
  | 'before-write'
  /** A write's reply has left open what the server has now. */
  | 'read-back'
  /** A write may have changed this other data. */
  | 'after-write';

/** Lets one client's requests share a call of `onUnauthorized`. */
export interface Login {
  /** The latest call, which says whether it went well. */
  renewal?: Promise<boolean>;
  /** The latest call that has ended. */
  ended?: Promise<boolean>;
}

/** One client's way to the server, for one load or write. */
export interface Connection {
  cause: Cause;
  login: Login;
  signal: AbortSignal;
  send?: Send;
  keepalive?: boolean;
  /** Gives an intake if the entity has relations. */
  newIntake: () => Intake | undefined;
}
