// How an entry's loading goes.
import type { Failure } from '../../entities/failure';
import type { Property } from '../observed';
import { deleted, hasValue, isFetching, loadFailure, previous } from './data';
import { draftReason, refusal, saving } from './draft';

/** Whether the first load is under way, or about to start. */
export const pending: Property<boolean> = (o) => {
  if (o.target.idle || o.target.kind === 'create' || hasValue(o) || deleted(o)) return false;
  if (isFetching(o)) return true;
  // Before its mount has started, a failure is that of an earlier entry, and this one will try again.
  const hasFailed = loadFailure(o) !== undefined && (o.hasStarted || o.isHydrating);
  return Boolean(o.entry.load) && !hasFailed;
};

/** Whether any other request is under way. */
export const refreshing: Property<boolean> = (o) =>
  saving(o) || previous(o) || (isFetching(o) && hasValue(o));

/** Whether any request is under way. */
export const loading: Property<boolean> = (o) => pending(o) || refreshing(o);

/** How the latest load failed or, in create mode, the latest save. */
export const failure: Property<Failure | null> = (o) => {
  if (o.target.kind === 'create') return refusal(o)?.failure ?? null;
  return pending(o) || previous(o) ? null : (loadFailure(o) ?? null);
};

/** The failure's message. */
export const reason: Property<string | null> = (o) =>
  o.target.kind === 'create' ? draftReason(o) : (failure(o)?.message ?? null);

/** Whether the latest load failed. */
export const rejected: Property<boolean> = (o) => failure(o) !== null;

/** Whether the latest load brought a value. */
export const fulfilled: Property<boolean> = (o) => hasValue(o) && !rejected(o);

/** Whether a load has ended. */
export const settled: Property<boolean> = (o) => hasValue(o) || rejected(o);
