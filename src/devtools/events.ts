// What `inspect` reports. No event has a header, a body or a secret.
import type { Outcome } from '../core/entities/fields/outcomes';
import type { SkipReason } from '../core/host';
import type { Reason } from '../core/http/connection';

/** A request is leaving. Each retry is a request of its own. */
export type RequestEvent = {
  type: 'request';
  id: number;
  method: string;
  url: string;
  /** `null` for an endpoint that is no entity. */
  entity: string | null;
  cause: Reason | 'retry';
  /** The id of the request that led to this one. */
  causedBy?: number;
  /** Set if a write in another tab has led to it. */
  byOtherTab?: true;
};

/** Where one part of a reply was found. */
export type Found = {
  /** A dotted path in the body (`''` is the whole body), a header, or the dialect's option that has read it. */
  at: string;
  guessed: boolean;
};

/** The parts that were found in a reply. */
export type Read = Partial<Record<'records' | 'record' | 'total' | 'next' | 'errors', Found>>;

/** A request has ended. */
export type ReplyEvent = {
  type: 'reply';
  id: number;
  /** `null` if no reply came. */
  status: number | null;
  ms: number;
  read: Read;
};

/** A save has been compared with what the server shows. */
export type VerdictEvent = {
  type: 'verdict';
  /** The id of the save's request. */
  id: number;
  paths: Record<string, Outcome>;
};

/** A request was not made. */
export type SkipEvent = {
  type: 'skip';
  entity: string | null;
  reason: SkipReason;
};

/** What `inspect` passes to its listener. */
export type InspectorEvent = RequestEvent | ReplyEvent | VerdictEvent | SkipEvent;
