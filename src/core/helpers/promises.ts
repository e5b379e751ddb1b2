// Values that may have to be waited for.

/** A value, or with an asynchronous schema a promise of it. */
export type Awaitable<T> = T | Promise<T>;

/** Whether a value is a promise, of this realm or another. */
export const isPromise = <T>(value: Awaitable<T>): value is Promise<T> =>
  typeof (value as Partial<Promise<T>> | undefined)?.then === 'function';

/** Calls `next` with a value: synchronously for a plain value, and after it resolves for a promise. */
export const andThen = <T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> =>
  isPromise(value) ? value.then(next) : next(value);

/** A promise that can be handed out before the work that settles it has started. */
export function deferred<T>(): { promise: Promise<T>; resolve: (value: Promise<T>) => void } {
  let resolve!: (value: Promise<T>) => void;
  const promise = new Promise<T>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
