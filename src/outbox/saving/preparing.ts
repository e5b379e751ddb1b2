// Turns a save or a delete into a write that can be stored.
import { defaultsOf } from '../../core/entities/target';
import { pickBy } from '../../core/helpers/objects';
import { type Commit, type WriteTurn, knownRealIds, outgoingFields } from '../../core/host';
import { type Fields, equal, own } from '../../core/json/json';
import { FILE, editsWithout, uniqueText } from '../../core/json/marks';
import { touches } from '../../core/json/overlapping';
import { getIn } from '../../core/json/path';
import { type Edit, applyEdits, isSaved } from '../../core/merging/edits';
import { newRecord } from '../../core/slice/records/new-records';
import { confirmedValue, presumedOf, shownValue, waitingEdits, writeOf } from '../../core/slice/selectors';
import { temporaryId, withRealIds } from '../../core/slice/temporary-ids';
import {
  type StoredEdit,
  concernsSecret,
  publicPart,
  publicValue,
  storedEdits,
  storedTarget,
} from '../../persist/interface';
import { isListed } from '../options';
import type { Outbox } from '../outbox';
import { withResolvedIds } from '../stored/ending';
import type { StoredWrite } from '../stored/format';
import { keyFor } from './idempotency';
import { asSeen, seenAtDelete, withSeenBase } from './seen';

/** A write whose turn has come, with the outbox that decides about it. */
export interface NewWrite<T> {
  outbox: Outbox;
  turn: WriteTurn;
  /** Sends it in the ordinary way. */
  next: (turn: WriteTurn) => Promise<Commit<T>>;
}

/** A write's edits, without those that an earlier write has saved since. */
export const editsToSend = ({ outbox, turn }: NewWrite<unknown>): readonly Edit[] =>
  writeOf(outbox.host.slice, turn.target.key, turn.stamp)?.edits ?? [];

/** An edit for each field. */
export const asEdits = (fields: Fields): StoredEdit[] =>
  Object.entries(fields).map(([name, value]) => ({ path: [name], value, stamp: 0 }));

/** A create's edits, by top-level field. The entry's own defaults count too, since its entry will be gone. */
function createEdits(newWrite: NewWrite<unknown>): StoredEdit[] {
  const { turn } = newWrite;
  const edits = editsToSend(newWrite);
  const { defaults } = turn.target.entity;
  const record = applyEdits(defaultsOf(turn.target), edits);
  return asEdits(
    pickBy(record, (name) => touches(edits, [name]) || !equal(record[name], own(defaults, name))),
  );
}

/** Whether an edit changes what a waiting write showed. That write may have arrived, even if it has been cancelled since. */
const undoesWaiting = ({ over, value, base }: Edit): boolean =>
  over !== undefined && equal(value, base) && !equal(value, over.value);

/** The edits that a write would store: those that change what the record shows. */
export function changingEdits(newWrite: NewWrite<unknown>): readonly Edit[] {
  const { outbox, turn } = newWrite;
  if (turn.kind === 'create') return createEdits(newWrite);
  const [{ slice }, { key }] = [outbox.host, turn.target];
  const shown = applyEdits(confirmedValue(slice, key) ?? {}, waitingEdits(slice, key));
  return editsToSend(newWrite).filter(
    (edit) => undoesWaiting(edit) || !isSaved(edit, shown, presumedOf(slice, key)),
  );
}

/** Whether a write may wait on disk. A secret and a file are never stored, and a call may mean anything. */
export function mayWait(newWrite: NewWrite<unknown>): boolean {
  const { outbox, turn } = newWrite;
  const { host } = outbox;
  const { target, kind } = turn;
  if (!isListed(outbox, target) || kind === 'call' || (kind === 'create' && target.entity.options.singleton))
    return false;
  const edits = changingEdits(newWrite);
  if (kind === 'update' && edits.some(({ path }) => concernsSecret(host, target.key, path))) return false;
  return equal(editsWithout(FILE, publicPart(host, target.key, edits)), edits);
}

/** A write that is ready to be stored. */
export interface PreparedWrite {
  /**
   * The write as it is to be stored now. An earlier write may end at any moment, and change what this write was typed
   * over.
   */
  now(): StoredWrite;
  /** What the schema has made of the record. A create that is sent at once sends these very fields. */
  fields: Fields;
}

/** Runs the schema, and works out what a write would send. It takes the place of `replaced`, if there is one. */
export async function prepareWrite<T>(
  newWrite: NewWrite<T>,
  order: number,
  replaced?: StoredWrite,
): Promise<PreparedWrite> {
  const { outbox, turn } = newWrite;
  const { host } = outbox;
  const { tab, storage } = outbox.user;
  const kind = turn.kind as StoredWrite['kind'];
  const isCreate = kind === 'create';

  const start = (): Fields =>
    isCreate ? newRecord(turn.target, []) : (confirmedValue(host.slice, turn.target.key) ?? {});
  const { typed, fields: outgoing } = await outgoingFields(turn, () =>
    applyEdits(isCreate ? start() : (shownValue(host.slice, turn.target.key) ?? {}), editsToSend(newWrite)),
  );
  const fields = withRealIds(outgoing, knownRealIds(host));
  const fixed = {
    // A refused create's draft is found by its id. Any other write must not take the place of another tab's newer one.
    id: (isCreate && replaced?.id) || uniqueText(''),
    order: replaced?.order ?? order,
    tab: tab.id,
    version: storage.version,
    kind,
    ...(isCreate && {
      rowId: replaced?.rowId ?? (turn.write.row?.id as string | undefined) ?? temporaryId(),
    }),
    ...(isCreate &&
      outbox.options.idempotencyHeader && {
        key: keyFor(outbox, turn.target.key, asEdits(fields), replaced),
      }),
    ...(kind === 'update' && { notesOver: true as const }),
  };
  const now = (): StoredWrite => {
    const { target } = turn;
    const edits = isCreate
      ? createEdits(newWrite)
      : storedEdits(host, host.slice, target.key, changingEdits(newWrite)).map((edit) =>
          withSeenBase(host.slice, turn, edit),
        );
    const sent = edits.map(({ path, value }) => {
      const isParsed = !equal(getIn(fields, path), getIn(typed, path));
      return { path, stamp: 0, value: isParsed ? getIn(fields, path) : value };
    });
    const seen = asSeen(host.slice, turn, start());
    const record = publicValue(host, target.key, kind === 'del' ? seenAtDelete(turn, seen) : seen);
    const earlier = isCreate ? undefined : outbox.written.get(target.key);
    const stored: StoredWrite = {
      ...fixed,
      ...(earlier && { earlier: { ...earlier, replaced: publicValue(host, target.key, earlier.replaced) } }),
      target: storedTarget(target),
      record,
      edits,
      sent: isCreate ? asEdits(fields) : sent,
      status: 'waiting',
    };
    // The disk may know an id that the slice does not know yet, and the other way round.
    return withResolvedIds(withResolvedIds(stored, knownRealIds(host)), outbox.ledger.realIds);
  };
  return { now, fields };
}
