// A create's idempotency key. It stays the same for as long as the server may have that very create.
import { type Refusal, refusalOf } from '../../core/entities/failure';
import { hasKeys, pickBy } from '../../core/helpers/objects';
import { type Commit, type Host, type WriteTurn, amendTurn, perUser } from '../../core/host';
import { readItem, writeItem } from '../../persist/interface';
import { outcomeOf } from '../network';
import { type OutboxOptions, isListed } from '../options';
import type { Outbox } from '../outbox';
import type { StoredWrite } from '../stored/format';

/** For how many ms a server is sure to remember an idempotency key. */
export const KEY_AGE = 24 * 60 * 60 * 1000;

/** The key of a create that has failed without saying whether it was stored. */
interface UsedKey {
  key: string;
  /** Stands for the body, which is not kept here. */
  digest: string;
  at: number;
}

type UsedKeys = Record<string, UsedKey | undefined>;

/** By the key of the draft. `localStorage` has them too, since the draft outlasts a reload. */
const usedKeysOf = /* @__PURE__ */ perUser('idempotency keys', (): UsedKeys => ({}));

/** A new key. `crypto.randomUUID` needs HTTPS, and React Native has no `crypto` at all. */
export function newKey(): string {
  const bytes = new Uint8Array(16).map(() => Math.random() * 256);
  (globalThis.crypto as Crypto | undefined)?.getRandomValues(bytes);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function digestOf(sent: StoredWrite['sent']): string {
  const text = sent
    .map(({ path, value }) => JSON.stringify([path, value]))
    .sort()
    .join();
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 16_777_619) + text.charCodeAt(at)) | 0;
  return `${text.length}:${hash}`;
}

function usedKeys({ host, user }: Outbox): UsedKeys {
  const stored = readItem('localStorage', `outbox:${user.storage.name}`) as UsedKeys | undefined;
  const all = { ...stored, ...usedKeysOf(host) };
  return pickBy(all, (draftKey) => Date.now() - (all[draftKey]?.at ?? 0) < KEY_AGE);
}

function noteKey(outbox: Outbox, draftKey: string, used: UsedKey | undefined): void {
  if (!outbox.isCurrent()) return;
  usedKeysOf(outbox.host)[draftKey] = used;
  const keys = usedKeys(outbox);
  writeItem('localStorage', `outbox:${outbox.user.storage.name}`, hasKeys(keys) ? keys : undefined);
}

/** The key for a draft's create. `replaced` is the given-back create that it makes up for. */
export function keyFor(
  outbox: Outbox,
  draftKey: string,
  sent: StoredWrite['sent'],
  replaced?: StoredWrite,
): string {
  const digest = digestOf(sent);
  const used = usedKeys(outbox)[draftKey];
  if (used?.digest === digest) return used.key;
  const mayHaveArrived = replaced?.sentAt !== undefined && digestOf(replaced.sent) === digest;
  return (mayHaveArrived && replaced.key) || newKey();
}

/** Keeps a create's key for the draft's next save. */
export function keepKey(outbox: Outbox, draftKey: string, { key, sent }: StoredWrite): void {
  if (key) noteKey(outbox, draftKey, { key, digest: digestOf(sent), at: Date.now() });
}

/** Lets the draft's next save be another create, even with the same body. */
export function dropKey(outbox: Outbox, draftKey: string): void {
  if (outbox.options.idempotencyHeader && usedKeys(outbox)[draftKey]) noteKey(outbox, draftKey, undefined);
}

/** Sends a write of a tab that has no outbox, as while it has no user. A create still gets its key. */
export async function sendKeyed<T>(
  host: Host,
  options: OutboxOptions,
  turn: WriteTurn,
  next: (turn: WriteTurn) => Promise<Commit<T>>,
): Promise<Commit<T>> {
  const header = options.idempotencyHeader?.toLowerCase();
  if (!header || turn.kind !== 'create' || !isListed({ host, options }, turn.target)) return next(turn);
  const [used, draftKey, digest] = [usedKeysOf(host), turn.target.key, digestOf(turn.write.edits)];
  const former = used[draftKey];
  const key = former?.digest === digest ? former.key : newKey();
  used[draftKey] = undefined;
  const beforeSend = (headers: Record<string, string>): void => {
    headers[header] = `"${key}"`;
  };
  try {
    return await next(amendTurn(turn, { beforeSend }));
  } catch (error) {
    if (!isKeySpent(refusalOf(error))) used[draftKey] = { key, digest, at: Date.now() };
    throw error;
  }
}

/** Whether a server would give the same refusal again under the key. A 409 says that it is still working on the first try. */
export const isKeySpent = (refusal: Refusal): boolean =>
  outcomeOf(refusal) === 'refused' && refusal.failure.status !== 409;
