// The loads that are running, or waiting for their turn.
import { type InSession, perSession } from './session';
import type { Load } from './types/load';

const queuesOf = perSession('loads', () => new Map<string, readonly Load[]>());

/** Each key's loads, with the running load first. */
export const loadsOf: (engine: InSession) => ReadonlyMap<string, readonly Load[]> = queuesOf;

/** The loads of all keys. */
export const allLoads = (engine: InSession): Load[] => [...queuesOf(engine).values()].flat();

/** Puts a load behind the others of its key. */
export function addLoad(engine: InSession, load: Load): void {
  const { key } = load.target;
  queuesOf(engine).set(key, [...(queuesOf(engine).get(key) ?? []), load]);
}

/** Takes a load out of its key's queue. */
export function removeLoad(engine: InSession, load: Load): void {
  const [queues, { key }] = [queuesOf(engine), load.target];
  const others = queues.get(key)?.filter((other) => other !== load);
  if (others?.length) queues.set(key, others);
  else queues.delete(key);
}

/** Ends a load without a result. */
export function abortLoad(engine: InSession, load: Load): void {
  removeLoad(engine, load);
  load.controller.abort();
}
