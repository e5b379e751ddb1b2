'use client';
// What `Container` and `Hydrate` hand down.
import { createContext, useContext } from 'react';
import type { Client } from '../core/client/client';
import { coreOf } from '../core/client/core';
import type { Configuration } from '../core/entities/configuration';
import type { Messages } from '../core/entities/messages';
import type { Prefetched } from '../core/loads/given/prefetched';

/** Where an entry gets its data. */
export interface Supply {
  client: Client;
  prefetched?: Prefetched;
}

/** The nearest supply. */
export const SupplyContext = createContext<Supply | undefined>(undefined);

/**
 * A `Container`'s configuration in the current render. An inline configuration changes often, so few hooks read this.
 */
export const ConfigurationContext = createContext<Configuration | undefined>(undefined);

/** The messages of the nearest `EntityData` that has some, or else of the `Container`. */
export const MessagesContext = createContext<Messages | undefined>(undefined);

/** The nearest supply. It throws if there is none. */
export function useSupply(): Supply {
  const supply = useContext(SupplyContext);
  if (!supply)
    throw new Error('Reflorp needs a Container above this component: <Container configuration={…}>.');
  return supply;
}

/**
 * The client of the nearest `Container`.
 * @example const { invalidate } = useClient()
 */
export const useClient = (): Client => useSupply().client;

/** The configuration of the nearest `Container`, as the present render has it. */
export function useConfiguration(): Configuration {
  const { configuration } = coreOf(useClient());
  return useContext(ConfigurationContext) ?? configuration;
}
