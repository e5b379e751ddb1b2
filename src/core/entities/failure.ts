// A failure, as data for the slice and as an error for `catch`.
import { type FieldError, describeErrors } from '../json/errors';
import type { MessageCode } from './messages';

/** Why a request failed, as plain JSON. */
export interface Failure {
  /**
   * `http`: the server refused. `network`: no complete reply came. `timeout`: no reply came in time. `parse`: the reply
   * could not be read. `invalid`: nothing was sent, as when a schema refused the draft.
   */
  kind: 'http' | 'network' | 'timeout' | 'parse' | 'invalid';
  /** What went wrong, in the server's words where it gave any. */
  message: string;
  /** The reply's status, or `null` without a reply. */
  status: number | null;
  /** The request's method, or `null` without a request. */
  method: string | null;
  /** The request's URL, or `null` without a request. */
  url: string | null;
  /** The reply's JSON, the start of its text, or `null`. */
  body: unknown;
}

/** A field's error as it is kept. It has a `code` if the words are ours, and not a server's or a schema's. */
export interface CodedError extends FieldError {
  code?: MessageCode;
}

/** Such errors by dotted path. */
export type CodedErrors = Record<string, CodedError>;

/** A failure, with its message split into a general `summary` and the errors of single fields. */
export interface Refusal {
  failure: Failure;
  summary: string;
  /** The message that can take the place of `summary`. It is absent if the words are a server's or the app's. */
  code?: MessageCode;
  fieldErrors: CodedErrors;
  /** The ms that the server asked us to wait. */
  retryAfter?: number;
}

const refusals = new WeakMap<Failure, Refusal>();

/** A refusal's failure, to give to the app. */
export function failureOf(refusal: Refusal): Failure {
  refusals.set(refusal.failure, refusal);
  return refusal.failure;
}

/** The refusal behind a failure that {@link failureOf} has given. */
export const refusalBehind = (failure: Failure): Refusal | undefined => refusals.get(failure);

/** The error that `client.load` rejects with, and that the Suspense hooks throw. It has a {@link Failure}'s fields. */
export class ReflorpError extends Error implements Failure {
  override name = 'ReflorpError';
  declare readonly kind: Failure['kind'];
  declare readonly status: number | null;
  declare readonly method: string | null;
  declare readonly url: string | null;
  declare readonly body: unknown;
  /** @internal */
  declare readonly refusal: Refusal;

  constructor(failure: Failure) {
    super(failure.message);
    Object.assign(this, failure);
  }
}

/** What is known of the request and the reply behind a failure. */
export type Origin = Partial<Pick<Failure, 'status' | 'method' | 'url' | 'body'>>;

/** An origin, with a message's code other than the failure's kind. `null` says that the words are not ours. */
type Details = Origin & { code?: MessageCode | null };

/** Makes the error for a failure. */
export function fail(
  kind: Failure['kind'],
  summary: string,
  { status = null, method = null, url = null, body = null, code = kind }: Details = {},
  fieldErrors: CodedErrors = {},
): ReflorpError {
  const message = describeErrors(summary, Object.entries(fieldErrors));
  const failure = { kind, message, status, method, url, body };
  return Object.defineProperty(new ReflorpError(failure), 'refusal', {
    value: { failure, summary, ...(summary && code && { code }), fieldErrors },
  });
}

/** The message of anything thrown. */
export const messageOf = (error: unknown): string => (error as Error | null)?.message || String(error);

/**
 * Converts anything thrown into a refusal. What the app throws from `headers` or a schema is its own words, but a
 * `TypeError` is a bug, and not meant for users.
 */
export function refusalOf(error: unknown): Refusal {
  const { refusal, name } = Object(error) as Partial<ReflorpError>;
  return refusal ?? fail('invalid', messageOf(error), name === 'TypeError' ? {} : { code: null }).refusal;
}

/** Throws a refusal as a `ReflorpError`. */
export function throwRefusal({ failure, summary, code, fieldErrors, retryAfter }: Refusal): never {
  const error = fail(failure.kind, summary, { ...failure, code: code ?? null }, fieldErrors);
  if (retryAfter !== undefined) error.refusal.retryAfter = retryAfter;
  throw error;
}

/** Whether a failed read says that the user can no longer have the data: it is gone, or forbidden. */
export const isOutOfReach = ({ status }: Failure): boolean =>
  status === 403 || status === 404 || status === 410;
