// The flags and the failure that describe an entry's loading.
import type { Failure } from '../../entities/failure';
import { loadableOf } from '../../slice/selectors';
import type { Property } from '../view';
import {
  deleted,
  hasValue,
  isAboutToLoad,
  isCompleting,
  isFetching,
  isTryingAgain,
  loadFailure,
  previous,
} from './data';
import { draftReason, refusal, saving, textFor } from './draft';

/** Whether the first load is under way, or about to start. */
export const pending: Property<boolean> = (view) => {
  if (view.target.idle || view.target.kind === 'create' || hasValue(view) || deleted(view)) return false;
  if (!loadFailure(view)) return isFetching(view) || Boolean(view.entry.load);
  // Until this entry's own load has started, the failure comes from an earlier entry, and this entry will try again.
  return isTryingAgain(view) || (isAboutToLoad(view) && !view.observer.isHydrating);
};

/** Whether a request other than the first load is under way. */
export const refreshing: Property<boolean> = (view) =>
  saving(view) || previous(view) || ((isFetching(view) || isCompleting(view)) && hasValue(view));

/** Whether any request is under way. */
export const loading: Property<boolean> = (view) => pending(view) || refreshing(view);

/** How the latest load failed or, in create mode, the latest save. */
export const failure: Property<Failure | null> = (view) => {
  if (view.target.kind === 'create') return refusal(view)?.failure ?? null;
  return pending(view) || previous(view) ? null : (loadFailure(view) ?? null);
};

/** The failure's message. */
export const reason: Property<string | null> = (view) => {
  if (view.target.kind === 'create') return draftReason(view);
  const failed = failure(view);
  return failed && textFor(view, failed.message, loadableOf(view.slice, view.target)?.code, failed);
};

/** Whether the latest load failed. */
export const rejected: Property<boolean> = (view) => failure(view) !== null;

/** Whether the latest load brought a value. */
export const fulfilled: Property<boolean> = (view) => hasValue(view) && !rejected(view);

/** Whether a load has ended. */
export const settled: Property<boolean> = (view) => hasValue(view) || rejected(view);
