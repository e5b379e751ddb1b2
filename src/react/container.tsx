'use client';
// Gives the components inside it their client.
import { type ReactElement, type ReactNode, createContext, useContext, useMemo } from 'react';
import { Provider, ReactReduxContext } from 'react-redux';
import { type Client, coreOf, createClient, reconfigure } from '../client/client';
import type { Configuration } from '../entities/configuration';

const ClientContext = createContext<Client | undefined>(undefined);

/** The props of {@link Container}: a configuration, or a client that has one. */
export type ContainerProps = { children?: ReactNode } & (
  { configuration: Configuration; client?: undefined } | { client: Client; configuration?: undefined }
);

/**
 * Makes entities available to the components inside. It uses the store of the Redux `Provider` above it, and
 * without one makes its own.
 * @example <Container configuration={configuration}><App /></Container>
 */
export function Container({ configuration, client: given, children }: ContainerProps): ReactElement {
  const store = useContext(ReactReduxContext)?.store;
  // Not by `configuration`, which may be written inline and so be new on each render.
  // eslint-disable-next-line react-hooks/exhaustive-deps
  const client = useMemo(() => given ?? createClient({ configuration, store }), [given, store]);
  if (!given) reconfigure(coreOf(client), configuration);
  const content = <ClientContext.Provider value={client}>{children}</ClientContext.Provider>;
  return store ? content : <Provider store={client.store}>{content}</Provider>;
}

/**
 * The client of the nearest `Container`.
 * @example const { invalidate } = useClient()
 */
export function useClient(): Client {
  const client = useContext(ClientContext);
  if (!client)
    throw new Error('Reflorp needs a Container above this component: <Container configuration={…}>.');
  return client;
}
