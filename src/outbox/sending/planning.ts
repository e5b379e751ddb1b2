// What a write that has waited reads first, and what it then does.
import { type Refusal, fail, refusalOf, throwRefusal } from '../../core/entities/failure';
import type { Id } from '../../core/entities/keys';
import type { Target } from '../../core/entities/target';
import { type Replay, type WaitingWrite, type WriteOutcome, requestLoad, sendWrite } from '../../core/host';
import { type Fields, equal } from '../../core/json/json';
import { rebase } from '../../core/merging/edits';
import { confirmedValue, isLoadedAlone } from '../../core/slice/selectors';
import { find } from '../../core/slice/table';
import { publicValue } from '../../persist/interface';
import { outcomeOf } from '../network';
import type { Outbox } from '../outbox';
import { moveListsUnder } from '../showing/following';
import { compareEdits, hasChanged } from '../stored/comparing';
import { type KnownBefore, type StoredWrite, neverCreated, refusedWrite } from '../stored/format';
import type { KnownRows } from './known-rows';
import { REPLAY, knownBefore, listOf, lookFor, readFirstRows, storedRows } from './lookup';

/** For each list, the rows that the sender has come to know since its latest failure. */
export type KnownLists = Map<string, (KnownRows | undefined)[]>;

/** Brings a write to its end, with a request or without. `beforeSend` has to run before any request. */
type Finish = (waiting: WaitingWrite, beforeSend: Replay['beforeSend']) => Promise<WriteOutcome>;

/** What a write's read has decided. */
export type Plan = { finish: Finish; before?: Fields; seen?: KnownBefore } | { giveBack: StoredWrite };

/** For how many ms a server is sure to remember an idempotency key. */
const KEY_AGE = 24 * 60 * 60 * 1000;

const isNotFound = ({ failure: { status }, code }: Refusal): boolean =>
  status === 404 || status === 410 || code === 'deleted';

const asRefused = (stored: StoredWrite, refusal: Refusal): Plan => ({
  giveBack: refusedWrite(stored, refusal),
});

/** Gives a write back, because someone else has changed `what`. The record is now `current`. */
function asConflict({ host, ledger }: Outbox, stored: StoredWrite, what: string, current: Fields): Plan {
  const { refusal } = fail('invalid', `Someone else has changed ${what}.`, { code: 'conflict' });
  const record = publicValue(host, ledger.detailsOf(stored).recordKey, current);
  return { giveBack: { ...stored, status: 'conflict', refusal, record } };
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
    if (!mayResend) return { giveBack: { ...stored, status: 'unknown', refusal } };
  }
  const list = listOf(target).key;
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

/** The record as the server has it now, or why the server has refused to show it. */
interface Read {
  current: Fields;
  readFailure: Refusal | undefined;
}

/** Reads the record of a late update or delete. It throws unless the server itself has answered. */
async function readRecord(outbox: Outbox, stored: StoredWrite, target: Target): Promise<Read> {
  const { host, shown } = outbox;
  const readFailure = await requestLoad(host, target, REPLAY, {
    again: true,
    isAwaited: true,
    isQuiet: true,
  });
  if (readFailure && !(await isAboutRecord(outbox, target, readFailure))) throwRefusal(readFailure);
  return { current: confirmedValue(host.slice, shown.targetOf(stored)?.key ?? '') ?? {}, readFailure };
}

/** Whether a failed read is the server's word on this record, and no trouble with the network. */
async function isAboutRecord(outbox: Outbox, target: Target, refusal: Refusal): Promise<boolean> {
  const { kind, status } = refusal.failure;
  const outcome = outcomeOf(refusal);
  if (outcome === 'refused') return kind === 'http' || isNotFound(refusal);
  if (outcome !== 'unclear' || target.entity.options.singleton) return false;
  const canReadList = (await readFirstRows(outbox, target)) !== undefined;
  return canReadList && (status === 403 || isNotFound(refusal));
}

async function planUpdate(outbox: Outbox, stored: StoredWrite, target: Target): Promise<Plan> {
  const { current, readFailure } = await readRecord(outbox, stored, target);
  if (readFailure) return asRefused(stored, readFailure);
  const { due, clashing } = compareEdits(stored, current);
  if (clashing.length)
    return asConflict(outbox, stored, clashing.map(({ path }) => `"${path.join('.')}"`).join(', '), current);
  const sent = stored.sent.filter(({ path }) => due.some((edit) => equal(edit.path, path)));
  const edits = due.map((edit) => rebase(edit, current));
  return {
    before: current,
    finish: (waiting, beforeSend) => sendWrite(outbox.host, waiting, { edits, sent, beforeSend }),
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
  const { current, readFailure } = await readRecord(outbox, stored, target);
  const send: Plan = { finish: deleteIfThere(outbox) };
  if (!readFailure)
    return hasChanged(stored.record, current)
      ? asConflict(outbox, stored, `this ${target.entity.name}`, current)
      : send;
  if (isNotFound(readFailure)) {
    // A backend without a URL for single records answers 404 too.
    const isSurelyGone = hasLoadedBefore || stored.sentAt !== undefined;
    return isSurelyGone ? { finish: deleteLocally } : send;
  }
  return stored.mayResend ? send : asRefused(stored, readFailure);
}

const PLANNERS = { create: planCreate, update: planUpdate, del: planDelete };

/** Reads what a write has to know, and decides what to do with it. It throws if the server has not answered. */
export async function planWrite(outbox: Outbox, stored: StoredWrite, lists: KnownLists): Promise<Plan> {
  if (outbox.ledger.detailsOf(stored).needs.length) return asRefused(stored, neverCreated());
  return PLANNERS[stored.kind](outbox, stored, outbox.shown.targetOf(stored) as Target, lists);
}
