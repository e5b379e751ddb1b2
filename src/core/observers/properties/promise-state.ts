// The state of a request, with the interface that apps know from react-refetch.

/**
 * The state of a request, as in react-refetch. It has a `then` method, so never resolve a promise with a
 * `PromiseState`.
 */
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

type Flags = Partial<Omit<PromiseState, 'then' | 'catch'>>;
type Handler = (result: unknown, meta: object) => unknown;

/** The instances. The class gets its other static methods below, so that only apps which import it bundle those. */
export const BasicState = class PromiseState {
  declare readonly pending: boolean;
  declare readonly refreshing: boolean;
  declare readonly fulfilled: boolean;
  declare readonly rejected: boolean;
  declare readonly settled: boolean;
  declare readonly value: unknown;
  declare readonly reason: string | null;
  declare readonly meta: object;

  constructor({
    pending = false,
    refreshing = false,
    fulfilled = false,
    rejected = false,
    value = null,
    reason = null,
    meta = {},
  }: Flags) {
    const settled = fulfilled || rejected;
    Object.assign(this, { pending, refreshing, fulfilled, rejected, settled, value, reason, meta });
  }

  static resolve(value: unknown, meta?: object): PromiseState {
    return value instanceof PromiseState ? value : new PromiseState({ fulfilled: true, value, meta });
  }

  then(onFulfilled?: Handler, onRejected?: Handler): PromiseState {
    const { fulfilled, rejected, meta } = this;
    if (fulfilled && onFulfilled) return PromiseState.resolve(onFulfilled(this.value, meta), meta);
    return rejected && onRejected ? PromiseState.resolve(onRejected(this.reason, meta), meta) : this;
  }

  catch(onRejected: Handler): PromiseState {
    return this.then(undefined, onRejected);
  }
};

type Instance = InstanceType<typeof BasicState>;

function all([...states]: Iterable<Instance>): Instance {
  const each = <Name extends keyof Flags>(name: Name): Instance[Name][] => states.map((state) => state[name]);
  return new BasicState({
    pending: each('pending').some(Boolean),
    refreshing: each('refreshing').some(Boolean),
    fulfilled: each('fulfilled').every(Boolean),
    rejected: each('rejected').some(Boolean),
    value: each('value'),
    reason: each('reason').find(Boolean),
    meta: each('meta'),
  });
}

function race([...states]: Iterable<Instance>): Instance {
  const first: Flags | undefined = states.find(({ settled }) => settled);
  const { pending, refreshing } = all(first ? [] : states);
  return new BasicState({ ...first, pending, refreshing });
}

/**
 * Makes and combines {@link PromiseState}s, as react-refetch's class of this name does.
 * @example const both = PromiseState.all([board.data, notes.data])
 */
export const PromiseState = /* @__PURE__ */ Object.assign(BasicState, {
  create: (meta?: object) => new BasicState({ pending: true, meta }),
  refresh: (previous?: Flags, meta?: object) =>
    new BasicState({ ...(previous ?? { pending: true, meta }), refreshing: true }),
  reject: (reason: string, meta?: object) => new BasicState({ rejected: true, reason, meta }),
  all,
  race,
}) as PromiseStateClass;
