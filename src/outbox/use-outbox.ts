'use client';
// The hook that lists the waiting writes.
import { useSyncExternalStore } from 'react';
import { type Host, hostOf } from '../core/host';
import { useClient, useConfiguration } from '../react/context';
import { NO_WRITES, type OutboxWrite, listingOf } from './showing/listing';

/**
 * The writes that wait in the outbox, in the order of saving.
 * @example const needsUser = useOutbox().filter(({ status }) => status !== 'waiting' && status !== 'sending')
 */
export function useOutbox(): readonly OutboxWrite[] {
  const host = hostOf(useClient()) as Host;
  const { plugins } = useConfiguration();
  const { subscribe, read } = listingOf(host);
  const writes = useSyncExternalStore(subscribe, read, () => NO_WRITES);
  if (!plugins?.some(({ name }) => name === 'outbox'))
    throw new Error('useOutbox needs the plugin: plugins: [persist({ user }), outbox({ entities })].');
  return writes;
}
