// All that one store has beside its slice: who reads what, and which requests are under way.
import type { Store } from 'redux';
import type { Refusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Registry } from '../entities/registry';
import type { Target } from '../entities/target';
import type { Connection, Login } from '../http/retry';
import type { Send } from '../http/transport';
import { type Arrival, type Joining, type Loaded, type Payloads, action } from '../store/actions';
import type { Slice } from '../store/slice';
import type { Entry, Result } from './entry';
import type { FormPart } from './form-link';

/** A mounted entry. */
export interface Reader {
  target: Target;
  entry: Entry;
  send?: Send;
  wake(): void;
}

/** What the server has said of one collection, by a reply or a push. */
export interface News {
  records?: readonly Arrival[];
  deleted?: readonly string[];
  joining?: Joining;
}

/** A load, running or waiting for its turn. */
export interface Job {
  target: Target;
  more: boolean;
  /** When it started; 0 while it waits. */
  stamp: number;
  /** What has landed since it started and is newer than its reply will be. */
  newer: News[];
  /** Whether it joins pages. A delete between two of them moves a row from the later into the earlier one, unseen. */
  spansPages?: boolean;
  /** Whether something other than a mounted entry waits for it. */
  held: boolean;
  controller: AbortController;
  send: Send | undefined;
  done: Promise<Refusal | undefined>;
}

/** A load that a Suspense hook has started. */
export interface Suspension {
  promise?: Promise<void>;
  refusal?: Refusal;
  failures: number;
}

/** One store's engine. Everything is by key, unless it says otherwise. */
export interface Engine {
  store: Store;
  /** The entities of every configuration that is used with the store. */
  entities: Registry;
  /** The slice as last seen, with the seeds. */
  slice: Slice;
  /** The slice that the server rendered, for parts of the page that hydrate late. */
  hydration?: Slice;
  /** `initialData` that a render has shown, but may not dispatch. */
  seeds: Loaded[];
  /** The session in which each `initialData` object was mounted. */
  sown: WeakMap<object, Session>;
  /** Goes up whenever what a reader sees may have changed. */
  version: number;
  /** The one counter that says what is newer. */
  stamp: number;
  /** Lists also read the key of their collection. */
  readers: Map<string, Set<Reader>>;
  forms: Map<string, Set<FormPart>>;
  polls: Map<string, { interval: number; stop: () => void }>;
  /** When each key that nothing may need is due for collection. */
  expiry: Map<string, number>;
  sweep?: { at: number; stop: () => void };
  /** Never true on a server. */
  hasMounted?: boolean;
  stopListening?: () => void;
  session: Session;
}

/** What belongs to one user, and is dropped whole at a logout. */
export interface Session {
  controller: AbortController;
  login: Login;
  loads: Map<string, Job[]>;
  /** The pending writes, by stamp. */
  writes: Map<number, Promise<Result<unknown>>>;
  realIds: Map<Id, Id>;
  suspensions: Map<string, Suspension>;
}

/** A session in which nothing has happened. */
export const newSession = (): Session => ({
  controller: new AbortController(),
  login: {},
  loads: new Map(),
  writes: new Map(),
  realIds: new Map(),
  suspensions: new Map(),
});

/** The connection for a write of this session. */
export const connectionOf = ({ login, controller }: Session, send: Send | undefined): Connection => ({
  login,
  signal: controller.signal,
  send,
});

/** Puts the seeds into the store. */
export function flush(engine: Engine): void {
  if (engine.seeds.length) engine.store.dispatch({ ...action('seeded', engine.seeds.splice(0)) });
}

/** Dispatches one of the slice's actions. */
export function dispatch<Name extends keyof Payloads>(
  engine: Engine,
  name: Name,
  payload: Payloads[Name],
): void {
  flush(engine);
  engine.store.dispatch({ ...action(name, payload) });
}

/** Tells a key's readers of a change that is not in the slice. */
export function wake(engine: Engine, key: string): void {
  engine.version++;
  for (const reader of engine.readers.get(key) ?? []) reader.wake();
}

/** The mounted entries whose own target has this key. */
export const readersOf = (engine: Engine, key: string): Reader[] =>
  [...(engine.readers.get(key) ?? [])].filter((reader) => reader.target.key === key);

/** Adds an item to the set at a key. */
export function enrol<T>(sets: Map<string, Set<T>>, key: string, item: T): void {
  if (!sets.get(key)?.add(item)) sets.set(key, new Set<T>().add(item));
}

/** Takes an item out of the set at a key. */
export function withdraw<T>(sets: Map<string, Set<T>>, key: string, item: T): void {
  const set = sets.get(key);
  if (set?.delete(item) && !set.size) sets.delete(key);
}
