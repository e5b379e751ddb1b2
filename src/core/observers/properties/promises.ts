// The load and the draft, each as a `PromiseState`.
import type { Fields } from '../../json/json';
import type { Property } from '../view';
import { value } from './data';
import { draftReason, editedValue, refusal, saving } from './draft';
import { BasicState, type PromiseState } from './promise-state';
import { fulfilled, pending, reason, refreshing, rejected } from './status';

type Flags = Pick<PromiseState, 'pending' | 'refreshing' | 'fulfilled' | 'rejected' | 'reason'>;

const WAS_READ = Symbol();
type LazyPromiseState<T> = PromiseState<T> & { [WAS_READ]?: true };

/**
 * Makes a `PromiseState` that tracks `value` only once it is read. A component that shows only `draft.reason` then does
 * not render on each keystroke.
 */
const promiseOf =
  <T>(valueProperty: Property<T>, flagsOf: Property<Flags>): Property<LazyPromiseState<T>> =>
  (view, former) => {
    const flags = flagsOf(view);
    const hasSameFlags =
      former && Object.entries(flags).every(([name, flag]) => former[name as keyof Flags] === flag);
    if (hasSameFlags && (!former[WAS_READ] || former.value === view.select(valueProperty))) return former;
    const state = new BasicState(flags) as PromiseState<T>;
    return Object.defineProperty(state, 'value', {
      get(): T {
        Object.defineProperties(state, {
          value: { value: view.select(valueProperty) },
          [WAS_READ]: { value: true },
        });
        return state.value;
      },
    });
  };

/** The state of the load, for `state.data`. */
export const dataPromise: Property<PromiseState> = promiseOf(value, (view) => ({
  pending: pending(view),
  refreshing: refreshing(view),
  fulfilled: fulfilled(view),
  rejected: rejected(view),
  reason: reason(view),
}));

/** The draft and its latest write. */
export const draftPromise: Property<PromiseState<Fields>> = promiseOf(editedValue, (view) => ({
  pending: false,
  refreshing: saving(view),
  fulfilled: refusal(view) === undefined,
  rejected: refusal(view) !== undefined,
  reason: draftReason(view),
}));
