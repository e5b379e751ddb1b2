'use client';
// The hook that lists the waiting writes.
import { useContext, useSyncExternalStore } from 'react';
import { coreOf } from '../core/client/client';
import { ConfigurationContext, useClient } from '../react/context';
import { NO_WRITES, type OutboxWrite, listingOf } from './showing/listing';

/**
 * The writes that wait in the outbox, in the order of saving.
 * @example const needsUser = useOutbox().filter(({ status }) => status !== 'waiting' && status !== 'sending')
 */
export function useOutbox(): readonly OutboxWrite[] {
  const { engine, configuration } = coreOf(useClient());
  const { plugins } = useContext(ConfigurationContext) ?? configuration;
  const { subscribe, read } = listingOf(engine);
  const writes = useSyncExternalStore(subscribe, read, () => NO_WRITES);
  if (!plugins?.some(({ name }) => name === 'outbox'))
    throw new Error('useOutbox needs the plugin: plugins: [persist({ user }), outbox({ entities })].');
  return writes;
}
