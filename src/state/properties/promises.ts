// The load and the draft, each as a `PromiseState`.
import type { Fields } from '../../paths/json';
import type { Property } from '../observed';
import { value } from './data';
import { draftReason, editedValue, refusal, saving } from './draft';
import { PromiseState } from './promise-state';
import { fulfilled, pending, reason, refreshing, rejected } from './status';

type Flags = Pick<PromiseState, 'pending' | 'refreshing' | 'fulfilled' | 'rejected' | 'reason'>;

const WAS_READ = Symbol();
type LazyPromiseState<T> = PromiseState<T> & { [WAS_READ]?: true };

/** A `PromiseState` whose `value` counts only once it is read, so that showing `reason` does not render on each keystroke. */
const promiseOf =
  <T>(valueProperty: Property<T>, flagsOf: Property<Flags>): Property<LazyPromiseState<T>> =>
  (o, former) => {
    const flags = flagsOf(o);
    const hasSameFlags =
      former && Object.entries(flags).every(([name, flag]) => former[name as keyof Flags] === flag);
    if (hasSameFlags && (!former[WAS_READ] || former.value === o.select(valueProperty))) return former;
    const state = new PromiseState<T>(flags);
    return Object.defineProperty(state, 'value', {
      get(): T {
        Object.defineProperties(state, {
          value: { value: o.select(valueProperty) },
          [WAS_READ]: { value: true },
        });
        return state.value;
      },
    });
  };

/** The load. */
export const dataPromise: Property<PromiseState> = promiseOf(value, (o) => ({
  pending: pending(o),
  refreshing: refreshing(o),
  fulfilled: fulfilled(o),
  rejected: rejected(o),
  reason: reason(o),
}));

/** The draft and its latest write. */
export const draftPromise: Property<PromiseState<Fields>> = promiseOf(editedValue, (o) => ({
  pending: false,
  refreshing: saving(o),
  fulfilled: refusal(o) === undefined,
  rejected: refusal(o) !== undefined,
  reason: draftReason(o),
}));
