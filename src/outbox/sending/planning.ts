// What a write that has waited reads first, and what it then does.
import { type Refusal, fail, refusalOf } from '../../core/entities/failure';
import type { Id } from '../../core/entities/keys';
import type { Target } from '../../core/entities/target';
import { type Replay, type WaitingWrite, type WriteOutcome, sendWrite } from '../../core/host';
import { type Fields, equal } from '../../core/json/json';
import { rebase } from '../../core/merging/edits';
import { isLoadedAlone } from '../../core/slice/selectors';
import { find } from '../../core/slice/table';
import { publicValue } from '../../persist/interface';
import { backOff, outcomeOf } from '../network';
import type { Outbox } from '../outbox';
import { KEY_AGE } from '../saving/idempotency';
import { moveListsUnder } from '../showing/following';
import { compareEdits, hasChanged, showsReplaced } from '../stored/comparing';
import {
  type KnownBefore,
  type StoredWrite,
  neverCreated,
  pausedWrite,
  refusedWrite,
} from '../stored/format';
import type { KnownRows } from './known-rows';
import { knownBefore, listOf, lookFor, readFirstRows, storedRows } from './lookup';
import { hasRow, isNotFound, readRecord } from './reading';

/** For each list, the rows that the sender has come to know since its latest failure. */
export type KnownLists = Map<string, (KnownRows | undefined)[]>;

/** Brings a write to its end, with a request or without. `beforeSend` has to run before any request. */
type Finish = (waiting: WaitingWrite, beforeSend: Replay['beforeSend']) => Promise<WriteOutcome>;

/** What a write's read has decided. */
export type Plan = { finish: Finish; before?: Fields; seen?: KnownBefore } | { store: StoredWrite };

/** For how many ms after a write a read may still show the record as it was, as one from a replica does. */
const MAX_LAG = 5000;

const mayLag = ({ earlier }: StoredWrite): boolean => Math.abs(Date.now() - (earlier?.at ?? 0)) < MAX_LAG;

const readAgainSoon = (stored: StoredWrite): Plan => ({ store: pausedWrite(stored, backOff(1)) });

const asRefused = (stored: StoredWrite, refusal: Refusal): Plan => ({
  store: refusedWrite(stored, refusal),
});

/** Gives a write back, because someone else has changed `what`. The record is now `current`. */
function asConflict({ host, ledger }: Outbox, stored: StoredWrite, what: string, current: Fields): Plan {
  const { refusal } = fail('invalid', `Someone else has changed ${what}.`, { code: 'conflict' });
  const record = publicValue(host, ledger.detailsOf(stored).recordKey, current);
  return { store: { ...stored, status: 'conflict', refusal, record } };
}

/** Ends a create whose record has been found on the server. */
const adopt =
  (outbox: Outbox, found: Fields): Finish =>
  (waiting) => {
    const id = found[waiting.target.entity.idField] as Id;
    moveListsUnder(outbox, waiting, id);
    return Promise.resolve({ by: 'read', id, value: found });
  };

async function planCreate(
  outbox: Outbox,
  stored: StoredWrite,
  target: Target,
  lists: KnownLists,
): Promise<Plan> {
  const { sentAt, key, mayResend, sent } = stored;
  const hasKey = key && outbox.options.idempotencyHeader && Date.now() - (sentAt ?? Infinity) < KEY_AGE;
  if (sentAt !== undefined && !hasKey) {
    const found = await lookFor(outbox, stored, target);
    if (found) return { finish: adopt(outbox, found) };
    const refusal = stored.refusal ?? fail('network', 'The page was closed before the reply came.').refusal;
    if (!mayResend) return { store: { ...stored, status: 'unknown', refusal } };
  }
  const list = listOf(target).key;
  // Only a read that works shows that a create would arrive.
  if (outbox.network.isDoubted) lists.clear();
  const known = lists.get(list) ?? [await readFirstRows(outbox, target), storedRows(outbox.host, target)];
  lists.set(list, known);
  return {
    finish: (waiting, beforeSend) =>
      sendWrite(outbox.host, waiting, {
        sent,
        beforeSend,
        onCreated(created) {
          if (!created.temporary) moveListsUnder(outbox, waiting, created.id as Id);
        },
      }),
    seen: (sentAt !== undefined && stored.seen) || knownBefore(stored, target, ...known),
  };
}

async function planUpdate(outbox: Outbox, stored: StoredWrite, target: Target): Promise<Plan> {
  const { current, readFailure } = await readRecord(outbox, stored, target);
  const isNew = mayLag(stored) && !stored.earlier?.replaced;
  if (readFailure)
    return isNew && isNotFound(readFailure) ? readAgainSoon(stored) : asRefused(stored, readFailure);
  const { due, same, clashing } = compareEdits(stored, current);
  if (mayLag(stored) && clashing.some(({ path }) => showsReplaced(stored, current, path)))
    return readAgainSoon(stored);
  if (clashing.length)
    return asConflict(outbox, stored, clashing.map(({ path }) => `"${path.join('.')}"`).join(', '), current);
  const edits = [...due, ...same].map((edit) => rebase(edit, current));
  const sent = stored.sent.filter(({ path }) => edits.some((edit) => equal(edit.path, path)));
  return {
    before: current,
    finish: (waiting, beforeSend) =>
      sendWrite(outbox.host, waiting, { edits, sent, beforeSend, sendsAll: same.length > 0 }),
  };
}

/** Ends the delete of a record that the server does not have. */
const deleteLocally = (): Promise<WriteOutcome> => Promise.resolve({ by: 'read' });

/** Sends a delete. If the server does not have the record, the delete is done. */
const deleteIfThere =
  ({ host }: Outbox): Finish =>
  (waiting, beforeSend) =>
    sendWrite(host, waiting, { sent: [], beforeSend }).catch((error: unknown) => {
      const refusal = refusalOf(error);
      if (isNotFound(refusal) && outcomeOf(refusal) === 'refused') return deleteLocally();
      throw error;
    });

async function planDelete(outbox: Outbox, stored: StoredWrite, target: Target): Promise<Plan> {
  const hasLoadedBefore = isLoadedAlone(find(outbox.host.slice.records, target.key) ?? {});
  const { current, readFailure, list } = await readRecord(outbox, stored, target);
  const send: Plan = { finish: deleteIfThere(outbox) };
  const hasLeft = stored.sentAt !== undefined;
  if (!readFailure) {
    if (!hasChanged(stored.record, current)) return send;
    const lags =
      mayLag(stored) && Object.keys(current).some((name) => showsReplaced(stored, current, [name]));
    return lags ? readAgainSoon(stored) : asConflict(outbox, stored, `this ${target.entity.name}`, current);
  }
  if (isNotFound(readFailure)) {
    // A backend without a URL for single records answers 404 too, and so does a replica that lacks a new record.
    const isSurelyGone = (hasLeft || (hasLoadedBefore && !stored.earlier)) && !hasRow(list, target);
    return isSurelyGone ? { finish: deleteLocally } : send;
  }
  if (hasLeft && readFailure.failure.status === 403) {
    // Directus answers so for a record that is gone.
    const rows = list ?? (await readFirstRows(outbox, target));
    if (rows && !hasRow(rows, target)) return { finish: deleteLocally };
  }
  return stored.mayResend ? send : asRefused(stored, readFailure);
}

const PLANNERS = { create: planCreate, update: planUpdate, del: planDelete };

/** Reads what a write has to know, and decides what to do with it. It throws if the server has not answered. */
export async function planWrite(outbox: Outbox, stored: StoredWrite, lists: KnownLists): Promise<Plan> {
  if (outbox.ledger.detailsOf(stored).needs.length) return asRefused(stored, neverCreated());
  return PLANNERS[stored.kind](outbox, stored, outbox.shown.targetOf(stored) as Target, lists);
}
