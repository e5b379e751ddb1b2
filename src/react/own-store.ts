'use client';
// The store that a `Container` makes when there is no Redux `Provider` above it.
import { useRef, useState } from 'react';
import { type ReflorpStore, createStore } from '../core/client/client';
import type { Configuration } from '../core/entities/configuration';
import { useBeforePaint } from './effects';

/** A store of a `Container`'s own. */
export interface OwnStore {
  store: ReflorpStore;
  configuration: Configuration;
  /** The `Container` that has mounted with it. */
  owner?: object;
}

/** The stores that `Container`s have made for themselves, each with its configuration and owner. */
export const ownStores = new WeakMap<object, OwnStore>();

/**
 * Finds the store from an earlier attempt at a first render that suspended. Only the Suspense hooks set `find`, so
 * other apps do not bundle that code.
 */
export const earlierTry: { find?: (configuration: Configuration) => OwnStore | undefined } = {};

function newStore(configuration: Configuration): OwnStore {
  const own: OwnStore = { store: createStore(), configuration };
  ownStores.set(own.store, own);
  return own;
}

const storeFor = (configuration: Configuration): OwnStore =>
  earlierTry.find?.(configuration) ?? newStore(configuration);

/**
 * Claims a store for a `Container`. Returns false if another `Container` that rendered with it has claimed it first.
 */
function claim(own: OwnStore, owner: object): boolean {
  own.owner ??= owner;
  return own.owner === owner;
}

/** A `Container`'s own store. Without a configuration it needs none, and this returns `undefined`. */
export function useOwnStore(configuration: Configuration | undefined): ReflorpStore | undefined {
  const owner = useRef(undefined);
  const [own, setOwn] = useState(() => configuration && storeFor(configuration));
  if (configuration && !own) setOwn(storeFor(configuration));
  useBeforePaint(() => {
    if (own && !claim(own, owner)) setOwn(newStore(own.configuration));
  }, [own]);
  return configuration && own?.store;
}
