'use client';
// React drops all state of a first render that suspends, so a `Container`'s own store waits here for the next attempt.
// This is never done on a server, where the next attempt could be another user's request.
import type { Engine } from '../core/engine/engine';
import { loadsOf } from '../core/engine/load-queues';
import type { Configuration } from '../core/entities/configuration';
import { SUSPENSE_GRACE } from '../core/garbage/suspensions';
import { startTimer } from '../core/helpers/timers';
import { type OwnStore, earlierTry, ownStores } from './own-store';

/** A store that no `Container` has mounted with yet. */
interface Wait {
  /**
   * The other configuration objects that have used this store. An inline configuration is new in each attempt, so an
   * object that comes a second time belongs to another `Container`.
   */
  borrowers: WeakSet<Configuration>;
  stop: () => void;
}

const waiting = new Map<OwnStore, Wait>();

/**
 * Workaround: an inline configuration is a new object in each try, and nothing else identifies the `Container`. So
 * configurations are compared by content, and their functions by source text. Passing a `client` avoids all of this.
 */
const signatureOf = ({ baseUrl, entities = {}, request }: Configuration): string =>
  JSON.stringify([baseUrl, Object.keys(entities), request], (_, value: unknown) => {
    if (typeof value === 'function') return value.toString();
    return value instanceof Headers ? [...value] : value;
  });

function findWaiting(configuration: Configuration): OwnStore | undefined {
  const free = [...waiting].filter(([own]) => !own.owner);
  const [own, wait] =
    free.find(([each]) => each.configuration === configuration) ??
    free.find(
      ([each, { borrowers }]) =>
        !borrowers.has(configuration) && signatureOf(each.configuration) === signatureOf(configuration),
    ) ??
    [];
  // Note the configuration a moment later, since StrictMode asks twice in a row with the same object.
  if (wait) queueMicrotask(() => wait.borrowers.add(configuration));
  return own;
}

/** Keeps a store for the next try at a first render, until a while after its loads have ended. */
export function keepForNextTry(engine: Engine): void {
  const own = ownStores.get(engine.store);
  if (!own || own.owner || typeof window === 'undefined') return;
  const { borrowers = new WeakSet(), stop } = waiting.get(own) ?? {};
  const giveUp = (): void => {
    if (loadsOf(engine).size && !own.owner) keepForNextTry(engine);
    else waiting.delete(own);
  };
  stop?.();
  waiting.set(own, { borrowers, stop: startTimer(giveUp, SUSPENSE_GRACE) });
  earlierTry.find = findWaiting;
}
