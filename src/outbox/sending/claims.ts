// Keeps two tabs from sending the same write. A claim is made in a transaction, so it needs no Web Lock.
import { cancelled } from '../../core/http/transport';
import { uniqueText } from '../../core/json/marks';
import type { Turn } from '../../core/writes/queue';
import type { Outbox } from '../outbox';
import type { Claim, StoredWrite } from '../stored/format';

/** After this many ms a claim is void, since its tab may be frozen. */
const CLAIM_LIMIT = 120_000;

/** The tokens of this page's tries that are under way. A try may outlast the outbox that has started it. */
const underWay = /* @__PURE__ */ new Set<string>();

/** Runs one try with a new claim. */
export async function withClaim<T>({ persistence }: Outbox, work: (claim: Claim) => Promise<T>): Promise<T> {
  const { tab } = persistence.context;
  const claim = { tab: tab.id, page: tab.page, token: uniqueText(''), at: Date.now() };
  underWay.add(claim.token);
  try {
    return await work(claim);
  } finally {
    underWay.delete(claim.token);
  }
}

/** Whether a claim's page may still be waiting for the reply. */
export async function isBeingSent(
  {
    persistence: {
      context: { tab },
    },
  }: Outbox,
  claim: Claim,
): Promise<boolean> {
  if (!(Math.abs(Date.now() - claim.at) < CLAIM_LIMIT)) return false;
  return claim.tab === tab.id ? claim.page === tab.page && underWay.has(claim.token) : tab.isOpen(claim.tab);
}

/** A write that nobody is sending. */
export const unclaimed = (stored: StoredWrite): StoredWrite => ({
  ...stored,
  claim: undefined,
  isDirect: undefined,
});

/** A new idempotency key. `crypto.randomUUID` needs HTTPS. */
export const newKey = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );

/**
 * Prepares a turn's requests: a create gets its idempotency key, and nothing leaves once the user has changed. The
 * returned function says whether a request has left.
 */
export function guardRequests(
  outbox: Outbox,
  { connection }: Turn,
  { key }: Pick<StoredWrite, 'key'>,
): () => boolean {
  const header = outbox.options.idempotencyHeader?.toLowerCase();
  let hasLeft = false;
  connection.beforeSend = (headers) => {
    if (!outbox.isCurrent()) throw cancelled();
    if (header && key) headers[header] = `"${key}"`;
    hasLeft = true;
  };
  return () => hasLeft;
}
