// What a request needs from the client that makes it.
import type { Fields } from '../json/json';
import type { Path } from '../json/path';
import type { Check } from '../merging/checks';
import type { Answer, Intake } from './records';
import type { Send } from './transport';

/** Why a request is made. */
export type Reason =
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
  /** The `include`, `poll`, `refetchOnFocus` or `refetchOnReconnect` option has triggered the request. */
  | 'include'
  | 'poll'
  | 'focus'
  | 'reconnect'
  /** A write needs the whole record, or its lock, before it can go out. */
  | 'before-write'
  /** A write's reply did not show for certain what the server has now. */
  | 'read-back'
  /** A write may have changed this other data. */
  | 'after-write'
  /** The outbox is sending a write that has waited, or is reading what it has to know first. */
  | 'replay';

/** Why a request is made, and what has led to that. */
export interface Cause {
  readonly reason: Reason;
  /** The load or the write whose reply has led to it, if that is being traced, or else a write in another tab. */
  readonly by?: Trace | 'other-tab';
}

/** How a renewal has ended. `elsewhere`: another tab has renewed the login, which may or may not help this tab. */
export type Renewal = 'renewed' | 'failed' | 'elsewhere';

/** Lets one client's requests share a call of `onUnauthorized`. */
export interface Login {
  /** The latest call of `onUnauthorized`.  */
  renewal?: Promise<Renewal>;
  /** The latest call that has ended. */
  ended?: Promise<Renewal>;
}

/** Renews a login by calling `onUnauthorized`, where other tabs may be renewing the same login. */
export type RenewLogin = (onUnauthorized: () => unknown) => Promise<Renewal> | undefined;

/** Follows one request, with its retries, for the devtools. */
export interface Watch {
  /** Wraps each attempt. */
  around(send: Send): Send;
  /** The reply with its context, once it is being read. */
  answer?: Answer;
  /** Says that an attempt is over, and passes what was read from it or what was thrown. */
  end: (outcome?: unknown) => void;
}

/** Follows the requests of one load or write, for the devtools. */
export interface Trace {
  watch(): Watch;
  /** Says that a save is confirmed. `shown` is what the server has shown of the record. */
  saved(sent: { checks: readonly Check[]; secrets: readonly Path[] }, shown: Fields): void;
}

/** The context that a client passes to the requests of one load or write. */
export interface Connection {
  readonly login: Login;
  readonly renewLogin: RenewLogin;
  readonly signal: AbortSignal;
  readonly send?: Send;
  readonly keepalive?: boolean;
  /** Runs just before each attempt leaves. It may add a header, or throw to keep the request from leaving. */
  readonly beforeSend?: (headers: Record<string, string>) => void;
  readonly trace?: Trace;
  /** Returns a collector for the related records in a reply, if the entity has relations. */
  readonly newIntake: () => Intake | undefined;
}
