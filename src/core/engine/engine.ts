// One backend's tie to its store. Only this file changes an engine's fields. Whatever else lives beside the slice belongs
// to the file that declares it, with `perEngine` or `perSession`.
import type { Store } from 'redux';
import type { Entity, Registry } from '../entities/registry';
import type { Target } from '../entities/target';
import { inDevelopment } from '../helpers/development';
import type { Send } from '../http/transport';
import { type Loaded, type Payloads, action } from '../slice/actions';
import { sliceOf } from '../slice/backends';
import { reduce } from '../slice/reducer';
import type { Slice } from '../slice/slice';
import { dispatchAndFreeze } from './freezing';
import { type Session, newSession } from './session';
import type { Entry } from './types/entry';

/** An engine as this file sees it. */
interface Owned {
  store: Store;
  /** This backend's `baseUrl`. It is set only while another backend is on screen. */
  aside?: string;
  entities: Registry;
  /** The slice as last read from the store, with `pendingInitialData` applied. */
  slice: Slice;
  /** The slice that the server rendered, for parts of the page that hydrate late. */
  hydration?: Slice;
  /** `initialData` that is already shown but not yet in the store, because a render must not dispatch. */
  pendingInitialData: readonly Loaded[];
  version: number;
  /** The latest stamp. Edits, loads and writes all take stamps from this counter, so a higher stamp is newer. */
  stamp: number;
  session: Session;
  /** Whether the session has dispatched an action. */
  hasDispatched?: boolean;
  /** What other files keep through {@link perEngine}, by name. */
  parts: Record<string, unknown>;
}

/** One backend of one store. */
export type Engine = Readonly<Owned>;

/** An entry with its engine. A mounted entry always gives its present target and options. */
export interface Editor {
  readonly engine: Engine;
  readonly target: Target;
  readonly entry: Entry;
  readonly send?: Send;
}

/** An engine for the backend on screen or, with `aside`, for the backend at that `baseUrl`. */
export function newEngine(store: Store, live: Slice, aside: string | undefined): Engine {
  const slice = sliceOf(live, aside);
  const isRendered = typeof document === 'object' && (slice.records.length || slice.lists.length);
  return {
    store,
    aside,
    entities: new Map(),
    slice,
    hydration: isRendered ? slice : undefined,
    pendingInitialData: [],
    version: 0,
    stamp: 0,
    session: newSession(),
    parts: {},
  };
}

/** State that one file keeps under a name, for as long as the engine lives. It is made on first use. */
export const perEngine =
  <T>(name: string, create: (engine: Engine) => T) =>
  (engine: Engine): T => {
    engine.parts[name] ??= create(engine);
    return engine.parts[name] as T;
  };

/** Makes an entity known, or replaces it. */
export function declareEntity({ entities }: Owned, name: string, entity: Entity): void {
  entities.set(name, entity);
}

/** A stamp that is later than all before it. */
export const nextStamp = (engine: Owned): number => ++engine.stamp;

/** Notes that what a reader sees may have changed. */
export function countChange(engine: Owned): void {
  engine.version++;
}

/** Takes the store's new slice. After a logout, it drops the `initialData` of the former user's page. */
export function takeSlice(engine: Owned, live: Slice, isLogout: boolean): void {
  if (isLogout) engine.pendingInitialData = [];
  engine.slice = sliceOf(live, engine.aside);
  if (engine.pendingInitialData.length)
    engine.slice = reduce(engine.slice, action('initialDataAdded', engine.pendingInitialData));
  countChange(engine);
}

/** Drops all state of the former user. */
export function startSession(engine: Owned): void {
  engine.session = newSession();
  engine.hasDispatched = false;
  engine.hydration &&= engine.slice;
}

/** Sets the backend aside under its `baseUrl` or, without one, marks it as on screen. */
export function setAside(engine: Owned, baseUrl: string | undefined): void {
  engine.aside = baseUrl;
}

/** Remembers the slice for the parts of the page that have yet to hydrate, unless one is remembered already. */
export function keepForHydration(engine: Owned): void {
  engine.hydration ??= engine.slice;
}

/** Shows `initialData` to a hydrating render and, if it `isNeeded`, to all others until the next action stores it. */
export function addInitialData(engine: Owned, data: readonly Loaded[], isNeeded: boolean): void {
  const added = action('initialDataAdded', data);
  engine.hydration &&= reduce(engine.hydration, added);
  if (isNeeded) {
    engine.pendingInitialData = engine.pendingInitialData.concat(data);
    engine.slice = reduce(engine.slice, added);
  }
  countChange(engine);
}

function send<Name extends keyof Payloads>(engine: Owned, name: Name, payload: Payloads[Name]): void {
  const { store, aside, hasDispatched } = engine;
  const meta = { ...(aside !== undefined && { aside }), ...(!hasDispatched && { isFirst: true }) };
  engine.hasDispatched = true;
  const sent = { ...action(name, payload), meta };
  const dispatchChecked = inDevelopment(() => process.env.NODE_ENV !== 'production' && dispatchAndFreeze);
  if (dispatchChecked) dispatchChecked(engine, sent);
  else store.dispatch(sent);
}

/** Puts the pending `initialData` into the store. */
export function commitInitialData(engine: Owned): void {
  const data = engine.pendingInitialData;
  if (!data.length) return;
  engine.pendingInitialData = [];
  send(engine, 'initialDataAdded', data);
}

/** Dispatches one of the slice's actions, for an engine's own backend. */
export function dispatch<Name extends keyof Payloads>(
  engine: Engine,
  name: Name,
  payload: Payloads[Name],
): void {
  commitInitialData(engine);
  send(engine, name, payload);
}
