// A store has an engine for each backend that a `Container` has shown, and one of them is on screen.
import type { Store } from 'redux';
import { type Engine, commitInitialData, dispatch } from '../engine/engine';
import type { Configuration } from '../entities/configuration';
import { createEngine } from './attach';

interface Backends {
  onScreen: Engine;
  byBaseUrl: Map<string, Engine>;
  /** The entities that a `Container` has shown. Another `baseUrl` for one of them is another backend. */
  names: Set<string>;
}

const BACKENDS = Symbol.for('reflorp.backends');

/** They live on the store, so that two stores share nothing and two clients share all. */
function backendsOf(store: Store & { [BACKENDS]?: Backends }): Backends {
  store[BACKENDS] ??= { onScreen: createEngine(store), byBaseUrl: new Map(), names: new Set() };
  return store[BACKENDS];
}

/** The engine for a client. An unknown `baseUrl` may be just another way to the backend on screen. */
export function engineOf(store: Store, { baseUrl = '' }: Configuration): Engine {
  const { onScreen, byBaseUrl } = backendsOf(store);
  return byBaseUrl.get(baseUrl) ?? onScreen;
}

/** Gives a `Container`'s new backend an engine. It stays aside until React commits that render. */
export function prepareBackend(store: Store, { baseUrl = '', entities }: Configuration): void {
  const { onScreen, byBaseUrl, names } = backendsOf(store);
  // The engines share `firstMounts`, since data that a page has brought for one backend means nothing to another.
  if (!byBaseUrl.has(baseUrl) && [...names].some((name) => Object.hasOwn(entities, name)))
    byBaseUrl.set(baseUrl, createEngine(store, baseUrl, onScreen.firstMounts));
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
  former.aside = from;
  engine.aside = undefined;
  dispatch(engine, 'switched', { from, to });
}
