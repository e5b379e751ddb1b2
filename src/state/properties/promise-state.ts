// react-refetch's own `PromiseState`, which the build bundles, under types of ours.
import Original from 'react-refetch/lib/PromiseState.js';

/** The state of a request, as react-refetch has it. It has a `then` method, so never resolve a promise with one. */
export interface PromiseState<T = unknown> {
  readonly pending: boolean;
  readonly refreshing: boolean;
  readonly fulfilled: boolean;
  readonly rejected: boolean;
  readonly settled: boolean;
  readonly value: T;
  readonly reason: string | null;
  readonly meta: object;
  /** Maps the value or the reason at once, if there is one. */
  then<U = T>(
    onFulfilled?: (value: NonNullable<T>, meta: object) => U | PromiseState<U>,
    onRejected?: (reason: string, meta: object) => U | PromiseState<U>,
  ): PromiseState<U | null>;
  /** Maps the reason at once, if there is one. */
  catch<U>(onRejected: (reason: string, meta: object) => U | PromiseState<U>): PromiseState<T | U>;
}

/** The class behind {@link PromiseState}. */
export type PromiseStateClass = {
  new <T>(fields: Partial<Omit<PromiseState<T>, 'then' | 'catch' | 'settled'>>): PromiseState<T>;
  create(meta?: object): PromiseState<null>;
  refresh<T>(previous?: PromiseState<T>, meta?: object): PromiseState<T>;
  resolve<T>(value: T | PromiseState<T>, meta?: object): PromiseState<T>;
  reject(reason: string, meta?: object): PromiseState<null>;
  all<const States extends readonly PromiseState[]>(
    states: States,
  ): PromiseState<{ -readonly [I in keyof States]: States[I]['value'] }>;
  race<T>(states: Iterable<PromiseState<T>>): PromiseState<T | null>;
};

/**
 * react-refetch's `PromiseState`.
 * @example const both = PromiseState.all([board.data, notes.data])
 */
export const PromiseState = Original as PromiseStateClass;
