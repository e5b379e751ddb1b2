// The timers and listeners that an engine has while any client uses it.
import { type Engine, perEngine } from './engine';
import { abortLoad, allLoads } from './load-queues';

const lifeOf = perEngine('life', () => ({ clients: 0, isDisposed: false, stops: new Set<() => void>() }));

/** Counts a client as using the engine, until the returned function is called. */
export function addClient(engine: Engine): () => void {
  const life = lifeOf(engine);
  life.clients++;
  life.isDisposed = false;
  return () => life.clients--;
}

/** Has `stop` called once: by the returned function, or when the engine is disposed of, which may be now. */
export function untilDisposed(engine: Engine, stop: () => void): () => void {
  const { stops, isDisposed } = lifeOf(engine);
  const stopOnce = (): void => {
    if (stops.delete(stopOnce)) stop();
  };
  stops.add(stopOnce);
  if (isDisposed) stopOnce();
  return stopOnce;
}

/** Stops the timers and listeners, and the loads that no write needs, unless a client still uses the engine. */
export function disposeIfUnused(engine: Engine): void {
  const life = lifeOf(engine);
  if (life.clients) return;
  life.isDisposed = true;
  for (const stop of life.stops) stop();
  for (const load of allLoads(engine))
    if (!['before-write', 'read-back'].includes(load.cause.reason)) abortLoad(engine, load);
}
