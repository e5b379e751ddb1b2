// What a write that has waited reads first, and what it then does.
import { draftListening } from '../../core/drafts/ignored';
import { dispatch } from '../../core/engine/engine';
import type { Commit } from '../../core/engine/types/write';
import { type Refusal, fail, refusalOf, throwRefusal } from '../../core/entities/failure';
import { withoutReadOnly } from '../../core/entities/fields/restricted';
import type { Id } from '../../core/entities/keys';
import { type Result, succeeded } from '../../core/entities/result';
import { type Target, recordOf } from '../../core/entities/target';
import { type Fields, equal } from '../../core/json/json';
import { readBack } from '../../core/loads/reloads';
import { evict } from '../../core/loads/removal';
import { type Edit, applyEdits, rebase } from '../../core/merging/edits';
import { confirmedValue, isLoadedAlone } from '../../core/slice/selectors';
import type { Write } from '../../core/slice/slice';
import { find } from '../../core/slice/table';
import { followLists } from '../../core/writes/confirm';
import { sendCreate } from '../../core/writes/create';
import { sendDelete } from '../../core/writes/delete';
import type { Saving, Turn } from '../../core/writes/queue';
import { sendUpdate } from '../../core/writes/update/send';
import { publicValue } from '../../persist/cache/rows';
import { outcomeOf } from '../network';
import type { Outbox } from '../outbox';
import { moveListsUnder, showCreated } from '../showing/following';
import { compareEdits, hasChanged } from '../stored/comparing';
import { type KnownBefore, type StoredWrite, neverCreated, refusedWrite } from '../stored/format';
import { detailsOf } from '../stored/order';
import type { KnownRows } from './known-rows';
import { knownBefore, listOf, lookFor, readFirstRows, storedRows } from './lookup';

/** For each list, the rows that the sender has come to know since its latest failure. */
export type KnownLists = Map<string, (KnownRows | undefined)[]>;

/** What a write's read has decided. */
export type Plan =
  | { send: (turn: Turn, write: Write) => Promise<Commit<unknown>>; before?: Fields; seen?: KnownBefore }
  | { giveBack: StoredWrite };

/** For how many ms a server is sure to remember an idempotency key. */
const KEY_AGE = 24 * 60 * 60 * 1000;

const conflictIn = (name: string): Refusal =>
  fail('invalid', `Someone else has changed ${name}.`, { code: 'conflict' }).refusal;

/** The write was checked when it was saved, and may have had a form's schema then. */
const savingWith = (
  sent: readonly Edit[],
  start: (typed: Fields) => Fields,
  onCreated?: Saving['onCreated'],
): Saving => ({
  ...draftListening,
  seen: {},
  check: () => undefined,
  outgoing: (_, typed) => ({
    fields: applyEdits(start(typed), sent),
    secrets: [],
    conceal: (fields) => fields,
  }),
  onCreated: (created) => onCreated?.(created),
});

async function planCreate(
  outbox: Outbox,
  stored: StoredWrite,
  target: Target,
  lists: KnownLists,
): Promise<Plan> {
  const { sentAt, key, mayResend, rowId } = stored;
  const hasKey = key && outbox.options.idempotencyHeader && Date.now() - (sentAt ?? Infinity) < KEY_AGE;
  if (sentAt !== undefined && !hasKey) {
    const found = await lookFor(outbox, stored, target);
    if (found) return { send: (turn) => Promise.resolve(() => adopt(outbox, stored, turn, found)) };
    const refusal = stored.refusal ?? fail('network', 'The page was closed before the reply came.').refusal;
    if (!mayResend) return { giveBack: { ...stored, status: 'unknown', refusal } };
  }
  const list = listOf(target).key;
  const known = lists.get(list) ?? [await readFirstRows(outbox, target), storedRows(outbox.engine, target)];
  lists.set(list, known);
  const saving = savingWith(
    stored.sent,
    () => ({}),
    (created) => {
      if (!created.temporary) moveListsUnder(outbox, recordOf(target, rowId), created.id as Id);
    },
  );
  return {
    send: (turn, write) => sendCreate(turn, write, saving),
    seen: (sentAt !== undefined && stored.seen) || knownBefore(stored, target, ...known),
  };
}

function adopt(outbox: Outbox, stored: StoredWrite, turn: Turn, found: Fields): Result<Fields> {
  showCreated(outbox, stored, found[turn.target.entity.idField] as Id, found);
  followLists(turn);
  return succeeded(found);
}

function planUpdate({ engine }: Outbox, stored: StoredWrite, target: Target, record: Fields): Plan {
  const { due, clashing } = compareEdits(stored, record);
  if (clashing.length) {
    const refusal = conflictIn(clashing.map(({ path }) => `"${path.join('.')}"`).join(', '));
    return {
      giveBack: { ...stored, status: 'conflict', refusal, record: publicValue(engine, target.key, record) },
    };
  }
  const sent = stored.sent.filter(({ path }) => due.some((edit) => equal(edit.path, path)));
  return {
    before: record,
    send(turn) {
      const { stamp } = turn;
      const edits = due.map((edit) => rebase({ ...edit, stamp }, record));
      dispatch(engine, 'writeRevised', { key: turn.target.key, stamp, edits });
      return sendUpdate(
        turn,
        savingWith(sent, (typed) => withoutReadOnly(target.entity, typed)),
      );
    },
  };
}

/** Ends the delete of a record that the server does not have. */
const deleteLocally = (turn: Turn): Promise<Commit<null>> =>
  Promise.resolve(() => {
    evict(turn.engine, turn.target, turn.stamp);
    followLists(turn);
    return succeeded(null);
  });

const isAbsent = ({ failure: { status }, code }: Refusal): boolean =>
  status === 404 || status === 410 || code === 'deleted';

/** Sends a delete. If the server does not have the record, the delete is done. */
const deleteIfThere = (turn: Turn): Promise<Commit<null>> =>
  sendDelete(turn).catch((error: unknown) => {
    const refusal = refusalOf(error);
    if (isAbsent(refusal) && outcomeOf(refusal) === 'refused') return deleteLocally(turn);
    throw error;
  });

/** Reads the record of a late update or delete. It throws unless the server itself has answered. */
async function readRecord(outbox: Outbox, target: Target): Promise<Refusal | undefined> {
  const refusal = await readBack(outbox.engine, target, 'replay', undefined);
  if (!refusal) return undefined;
  const { kind, status } = refusal.failure;
  const outcome = outcomeOf(refusal);
  if (outcome === 'refused' && (kind === 'http' || isAbsent(refusal))) return refusal;
  // If the list can be read, the trouble is with this record and not with the network.
  if (outcome === 'unclear' && !target.entity.options.singleton && (await readFirstRows(outbox, target)))
    if (status === 403 || isAbsent(refusal)) return refusal;
  return throwRefusal(refusal);
}

async function planChange(outbox: Outbox, stored: StoredWrite, target: Target): Promise<Plan> {
  const { engine } = outbox;
  const hadRoute = isLoadedAlone(find(engine.slice.records, target.key) ?? {});
  const refusal = await readRecord(outbox, target);
  const record = confirmedValue(engine.slice, outbox.shown.targetOf(stored)?.key ?? '') ?? {};
  if (stored.kind === 'update')
    return refusal ? { giveBack: refusedWrite(stored, refusal) } : planUpdate(outbox, stored, target, record);
  if (refusal && isAbsent(refusal))
    // A backend without a route for single records gives the same 404, and then the delete has yet to be sent.
    return { send: hadRoute || stored.sentAt !== undefined ? deleteLocally : deleteIfThere };
  if (refusal && !stored.mayResend) return { giveBack: refusedWrite(stored, refusal) };
  if (refusal ?? !hasChanged(stored.record, record)) return { send: deleteIfThere };
  const conflict = conflictIn(`this ${target.entity.name}`);
  return {
    giveBack: {
      ...stored,
      status: 'conflict',
      refusal: conflict,
      record: publicValue(engine, target.key, record),
    },
  };
}

/** Reads what a write has to know, and decides what to do with it. It throws if the server has not answered. */
export async function planWrite(outbox: Outbox, stored: StoredWrite, lists: KnownLists): Promise<Plan> {
  const target = outbox.shown.targetOf(stored) as Target;
  if (detailsOf(outbox.engine, stored).needs.length)
    return {
      giveBack: refusedWrite(stored, neverCreated()),
    };
  return stored.kind === 'create'
    ? planCreate(outbox, stored, target, lists)
    : planChange(outbox, stored, target);
}
