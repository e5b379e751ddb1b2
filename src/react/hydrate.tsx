'use client';
// Lays what a server has loaded for a page into the live store.
import { type ReactElement, type ReactNode, useEffect, useMemo } from 'react';
import { coreOf } from '../core/client/core';
import { Prefetch } from '../core/loads/given/prefetch';
import type { ReflorpState } from '../core/slice/reducer';
import { SupplyContext, useSupply } from './context';
import { useBeforePaint } from './effects';

/** The props of {@link Hydrate}. */
export interface HydrateProps {
  /** What `client.dehydrate()` has given. */
  state: ReflorpState | null | undefined;
  children?: ReactNode;
}

/** Its effect comes before those of the children, which may use the client. */
function Store({ prefetch }: { prefetch: Prefetch }): null {
  useBeforePaint(() => prefetch.store(), [prefetch]);
  return null;
}

/**
 * Gives its children a page's data in their first render. Drafts stay, and so does whatever may be newer: where that
 * differs, it is loaded again.
 * @example <Hydrate state={client.dehydrate()}><Board id={id} /></Hydrate>
 */
export function Hydrate({ state, children }: HydrateProps): ReactElement {
  const { client, prefetched: outer } = useSupply();
  const prefetch = useMemo(
    () => state && new Prefetch(coreOf(client).engine, state, outer),
    [client, state, outer],
  );
  const supply = useMemo(() => ({ client, prefetched: prefetch ?? outer }), [client, prefetch, outer]);
  useEffect(() => prefetch?.settleDoubts(), [prefetch]);
  return (
    <SupplyContext.Provider value={supply}>
      {prefetch && <Store prefetch={prefetch} />}
      {children}
    </SupplyContext.Provider>
  );
}
