'use client';
// The store that a `Container` makes when there is no Redux `Provider` above it.
import { useRef, useState } from 'react';
import { type ReflorpStore, createStore } from '../client/client';
import type { Configuration } from '../entities/configuration';
import { useBeforePaint } from './effects';

/** A store of a `Container`'s own. */
export interface OwnStore {
  store: ReflorpStore;
  configuration: Configuration;
  /** The `Container` that has mounted with it. */
  owner?: object;
}

/** What is known of each such store. */
export const ownStores = new WeakMap<object, OwnStore>();

/** Finds the store of an earlier try at a first render. Only a Suspense hook sets this, so other apps do not pay for it. */
export const earlierTry: { find?: (configuration: Configuration) => OwnStore | undefined } = {};

function newStore(configuration: Configuration): OwnStore {
  const own: OwnStore = { store: createStore(), configuration };
  ownStores.set(own.store, own);
  return own;
}

const storeFor = (configuration: Configuration): OwnStore =>
  earlierTry.find?.(configuration) ?? newStore(configuration);

/** Takes a store for an owner. Says whether that worked, since two `Container`s may have tried the same store. */
function claim(own: OwnStore, owner: object): boolean {
  own.owner ??= owner;
  return own.owner === owner;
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
