'use client';
// Gives the components inside it their client.
import { type ReactElement, type ReactNode, useContext, useInsertionEffect, useMemo } from 'react';
import { Provider, ReactReduxContext } from 'react-redux';
import { prepareBackend, showBackend } from '../core/client/backends';
import { type Client, buildClient } from '../core/client/client';
import { addEntities, coreOf, openClient, reconfigure } from '../core/client/core';
import { notifyReaders, readersByKey } from '../core/engine/readers';
import type { Configuration } from '../core/entities/configuration';
import { ConfigurationContext, MessagesContext, SupplyContext } from './context';
import { useBeforePaint } from './effects';
import { useOwnStore } from './own-store';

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
  const provided = useContext(ReactReduxContext)?.store;
  const own = given ? undefined : configuration;
  const store = useOwnStore(provided ? undefined : own) ?? provided;
  const supply = useMemo(() => {
    if (own && store) prepareBackend(store, own);
    return { client: given ?? buildClient({ configuration, store }) };
    // `configuration` is not a dependency, since it may be written inline and so be a new object on each render.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [given, store, own?.baseUrl ?? '']);
  const core = coreOf(supply.client);
  if (own) addEntities(core, own);
  // Reconfigure in an effect, since React may discard a render. An insertion effect runs before any effect in which a
  // component could send a request.
  useInsertionEffect(() => {
    if (own && own !== core.configuration) reconfigure(core, own);
  });
  useBeforePaint(() => {
    if (!given) showBackend(core.engine, core.configuration);
  }, [core, given]);
  const pluginNames = own?.plugins?.map(({ name }) => name).join();
  useBeforePaint(() => {
    // A given client is open, unless an effect's clean-up has disposed of it, as happens under StrictMode.
    if (given && core.closers.size) return undefined;
    const close = openClient(core);
    // Close a moment later, so that the plugins which the next run of this effect starts never stop in between.
    return given ? undefined : () => queueMicrotask(close);
  }, [core, given, pluginNames]);
  const { messages } = own ?? core.configuration;
  useBeforePaint(() => {
    // An error that is on screen has to change its language too.
    if (own) for (const key of readersByKey(core.engine).keys()) notifyReaders(core.engine, key);
  }, [messages]);

  const content = (
    <ConfigurationContext.Provider value={own}>
      <SupplyContext.Provider value={supply}>
        <MessagesContext.Provider value={messages}>{children}</MessagesContext.Provider>
      </SupplyContext.Provider>
    </ConfigurationContext.Provider>
  );
  return provided ? content : <Provider store={supply.client.store}>{content}</Provider>;
}
