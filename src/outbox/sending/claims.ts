// Keeps two tabs from sending the same write. A claim is made in a transaction, so it needs no Web Lock.
import type { Amendment } from '../../core/host';
import { cancelled } from '../../core/http/transport';
import { uniqueText } from '../../core/json/marks';
import type { Outbox } from '../outbox';
import type { Claim, StoredWrite } from '../stored/format';

/** After this many ms a claim is void, since its tab may be frozen. */
const CLAIM_LIMIT = 120_000;

/** Runs one try with a new claim. */
export async function withClaim<T>({ user }: Outbox, work: (claim: Claim) => Promise<T>): Promise<T> {
  const { tab } = user;
  const claim = { tab: tab.id, page: tab.page.name, token: uniqueText(''), at: Date.now() };
  tab.page.tries.add(claim.token);
  try {
    return await tab.whileBusy(() => work(claim));
  } finally {
    tab.page.tries.delete(claim.token);
  }
}

/** Whether a claim's page may still be waiting for the reply. */
export async function isBeingSent({ user: { tab } }: Outbox, claim: Claim): Promise<boolean> {
  if (claim.tab === tab.id) return claim.page === tab.page.name && tab.page.tries.has(claim.token);
  return Math.abs(Date.now() - claim.at) < CLAIM_LIMIT && tab.isOpen(claim.tab);
}

/** A write that nobody is sending. */
export const unclaimed = (stored: StoredWrite): StoredWrite => ({
  ...stored,
  claim: undefined,
  isDirect: undefined,
});

/**
 * Guards a write's requests: a create gets its idempotency key, and nothing leaves unless it `isAllowed`. `hasLeft`
 * says whether a request has left.
 */
export function guardRequests(
  outbox: Outbox,
  { key }: Pick<StoredWrite, 'key'>,
  isAllowed: () => boolean = () => outbox.isCurrent(),
): Required<Pick<Amendment, 'beforeSend'>> & { hasLeft: () => boolean } {
  const header = outbox.options.idempotencyHeader?.toLowerCase();
  let hasLeft = false;
  return {
    beforeSend(headers) {
      if (!isAllowed()) throw cancelled();
      if (header && key) headers[header] = `"${key}"`;
      hasLeft = true;
    },
    hasLeft: () => hasLeft,
  };
}
