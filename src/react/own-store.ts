'use client';
// The store of a `Container` without a Provider. React keeps no state of a first render that suspends, so the store
// waits here for the next try. It never does on a server, where that could be another user's request.
import { useRef, useState } from 'react';
import { type ReflorpStore, createStore } from '../client/client';
import type { Engine } from '../engine/engine';
import { SUSPENSE_GRACE } from '../engine/garbage';
import type { Configuration } from '../entities/configuration';
import { startTimer } from '../http/timers';
import { useBeforePaint } from './effects';

interface OwnStore {
  store: ReflorpStore;
  configuration: Configuration;
  /** The other configurations that have tried it. One that comes again is not inline, and so another `Container`'s. */
  borrowers: WeakSet<Configuration>;
  /** The `Container` that has mounted with it. */
  owner?: object;
  stopWaiting?: () => void;
}

const ownStores = new WeakMap<object, OwnStore>();
const waiting = new Set<OwnStore>();

/** What stays the same in a configuration that is written inline. */
const signatureOf = ({ baseUrl, entities = {}, request }: Configuration): string =>
  JSON.stringify([baseUrl, Object.keys(entities), request], (_, value: unknown) =>
    typeof value === 'function' ? value.toString() : value instanceof Headers ? [...value] : value,
  );

function newStore(configuration: Configuration): OwnStore {
  const own: OwnStore = { store: createStore(), configuration, borrowers: new WeakSet() };
  ownStores.set(own.store, own);
  return own;
}

function storeFor(configuration: Configuration): OwnStore {
  const isAlike = (own: OwnStore): boolean =>
    !own.borrowers.has(configuration) && signatureOf(own.configuration) === signatureOf(configuration);
  const own = [...waiting].find((each) => each.configuration === configuration) ?? [...waiting].find(isAlike);
  // StrictMode asks twice in a row.
  if (own) queueMicrotask(() => own.borrowers.add(configuration));
  return own ?? newStore(configuration);
}

/** Keeps a store for the next try at a first render, until a while after its loads have ended. */
export function keepForNextTry(engine: Engine): void {
  const own = ownStores.get(engine.store);
  if (!own || own.owner || typeof window === 'undefined') return;
  const giveUp = (): void => (engine.session.loads.size ? keepForNextTry(engine) : void waiting.delete(own));
  own.stopWaiting?.();
  own.stopWaiting = startTimer(giveUp, SUSPENSE_GRACE);
  waiting.add(own);
}

/** A store for one `Container`, if it needs one for a configuration. */
export function useOwnStore(configuration: Configuration | undefined): ReflorpStore | undefined {
  const owner = useRef(undefined);
  const [own, setOwn] = useState(() => configuration && storeFor(configuration));
  if (configuration && !own) setOwn(storeFor(configuration));
  useBeforePaint(() => {
    if (own && !claim(own, owner)) setOwn(newStore(own.configuration));
  }, [own]);
  return configuration && own?.store;
}

/** Ends a store's wait. Says whether it is this owner's, since two `Container`s may have tried the same one. */
function claim(own: OwnStore, owner: object): boolean {
  own.stopWaiting?.();
  waiting.delete(own);
  own.owner ??= owner;
  return own.owner === owner;
}
