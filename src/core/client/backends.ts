// A store has an engine for each backend that a `Container` has shown, and one of them is on screen.
import type { Store } from 'redux';
import { type Engine, commitInitialData, dispatch, setAside } from '../engine/engine';
import type { Configuration } from '../entities/configuration';
import { createEngine } from './attach';

interface Backends {
  onScreen: Engine;
  byBaseUrl: Map<string, Engine>;
  /**
   * The names of the entities that any `Container` has shown. The same name with another `baseUrl` means another
   * backend.
   */
  names: Set<string>;
}

const BACKENDS = Symbol.for('reflorp.backends');

/**
 * A store's backends. They are kept on the store, so that two stores share nothing and its clients share everything.
 */
function backendsOf(store: Store & { [BACKENDS]?: Backends }): Backends {
  store[BACKENDS] ??= { onScreen: createEngine(store), byBaseUrl: new Map(), names: new Set() };
  return store[BACKENDS];
}

/**
 * The engine for a client. An unknown `baseUrl` gets the engine on screen, since it may be another URL of that backend.
 */
export function engineOf(store: Store, { baseUrl = '' }: Configuration): Engine {
  const { onScreen, byBaseUrl } = backendsOf(store);
  return byBaseUrl.get(baseUrl) ?? onScreen;
}

/** Makes an engine for a `Container`'s new backend. The engine stays off screen until React commits that render. */
export function prepareBackend(store: Store, { baseUrl = '', entities }: Configuration): void {
  const { byBaseUrl, names } = backendsOf(store);
  if (!byBaseUrl.has(baseUrl) && [...names].some((name) => Object.hasOwn(entities, name)))
    byBaseUrl.set(baseUrl, createEngine(store, baseUrl));
}

/** Puts a `Container`'s backend on screen. */
export function showBackend(engine: Engine, { baseUrl = '', entities }: Configuration): void {
  const backends = backendsOf(engine.store);
  const { onScreen: former, byBaseUrl, names } = backends;
  const to = engine.aside;
  byBaseUrl.set(baseUrl, engine);
  for (const name of Object.keys(entities)) names.add(name);
  if (to === undefined) return;
  const [from = ''] = [...byBaseUrl].find(([, each]) => each === former) ?? [];
  commitInitialData(engine);
  backends.onScreen = engine;
  setAside(former, from);
  setAside(engine, undefined);
  dispatch(engine, 'switched', { from, to });
}
