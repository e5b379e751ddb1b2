// Turns a save or a delete into a write that can be stored.
import type { Commit } from '../../core/engine/types/write';
import { type Target, defaultsOf } from '../../core/entities/target';
import { pickBy } from '../../core/helpers/objects';
import { realIdsOf } from '../../core/ids/temporary';
import { type Fields, equal, own } from '../../core/json/json';
import { FILE, editsWithout, uniqueText } from '../../core/json/marks';
import { touches } from '../../core/json/overlapping';
import { getIn } from '../../core/json/path';
import { type Edit, applyEdits, isSaved } from '../../core/merging/edits';
import { newRecord } from '../../core/slice/new-records';
import { confirmedValue, presumedOf, shownValue, writeOf } from '../../core/slice/selectors';
import type { Write } from '../../core/slice/slice';
import { temporaryId, withRealIds } from '../../core/slice/temporary-ids';
import type { Saving, Turn } from '../../core/writes/queue';
import { editsToSend } from '../../core/writes/turn';
import { publicValue } from '../../persist/cache/rows';
import { publicPart, storedEdits } from '../../persist/drafts/rows';
import type { StoredEdit } from '../../persist/storage/format';
import { storedTarget } from '../../persist/storage/targets';
import type { Outbox } from '../outbox';
import { newKey } from '../sending/claims';
import { withResolvedIds } from '../stored/ending';
import type { StoredWrite } from '../stored/format';
import { asSeen, seenAtDelete, waitingEdits, withSeenBase } from './seen';

/** A write whose turn has come, with all that the core has handed over. */
export interface NewWrite<T> {
  outbox: Outbox;
  turn: Turn;
  write: Write;
  /** Sends it in the ordinary way. */
  send: (saving?: Saving) => Promise<Commit<T>>;
  /** A delete has none. */
  saving: Saving | undefined;
}

const asEdits = (fields: Fields): StoredEdit[] =>
  Object.entries(fields).map(([name, value]) => ({ path: [name], value, stamp: 0 }));

/** A create's edits, by top-level field. The entry's own defaults count too, since its entry will be gone. */
function createEdits(turn: Turn): StoredEdit[] {
  const edits = editsToSend(turn);
  const { defaults } = turn.target.entity;
  const record = applyEdits(defaultsOf(turn.target), edits);
  return asEdits(
    pickBy(record, (name) => touches(edits, [name]) || !equal(record[name], own(defaults, name))),
  );
}

/** The edits that a write would store: those that change what the record shows. */
export function changingEdits(turn: Turn): readonly Edit[] {
  if (turn.kind === 'create') return createEdits(turn);
  const {
    engine: { slice },
    target: { key },
    stamp,
  } = turn;
  const shown = applyEdits(confirmedValue(slice, key) ?? {}, waitingEdits(slice, key));
  return (writeOf(slice, key, stamp)?.edits ?? []).filter(
    (edit) => !isSaved(edit, shown, presumedOf(slice, key)),
  );
}

/** Whether the app lets the writes of an entity wait. */
export const isListed = ({ engine, options }: Outbox, { entity }: Target): boolean =>
  options.entities.some((name) => engine.entities.get(name)?.name === entity.name);

/** Whether a write may wait on disk. A secret and a file are never stored, and a call may mean anything. */
export function mayWait<T>({ outbox, turn }: NewWrite<T>): boolean {
  const { engine, target, kind } = turn;
  if (!isListed(outbox, target) || kind === 'call' || (kind === 'create' && target.entity.options.singleton))
    return false;
  const edits = changingEdits(turn);
  return equal(editsWithout(FILE, publicPart(engine, target.key, edits)), edits);
}

/** A write that is ready to be stored. */
export interface PreparedWrite {
  /**
   * The write as it is to be stored now. An earlier write may end at any moment, and change what this write was typed
   * over.
   */
  now(): StoredWrite;
  /** Makes an ordinary save send exactly what is stored. */
  saving: Saving | undefined;
}

/** Runs the schema, and works out what a write would send. It takes the place of `replaced`, if there is one. */
export async function prepareWrite<T>(
  { outbox, turn, write, saving }: NewWrite<T>,
  order: number,
  replaced?: StoredWrite,
): Promise<PreparedWrite> {
  const { engine } = turn;
  const { tab, storage } = outbox.persistence.context;
  const kind = turn.kind as StoredWrite['kind'];
  const isCreate = kind === 'create';
  await saving?.check();
  const start = (): Fields =>
    isCreate ? newRecord(turn.target, []) : (confirmedValue(engine.slice, turn.target.key) ?? {});
  const typed = applyEdits(
    isCreate ? start() : (shownValue(engine.slice, turn.target.key) ?? {}),
    editsToSend(turn),
  );
  const outgoing = await saving?.outgoing(turn, typed);
  const fields = withRealIds(outgoing?.fields ?? {}, realIdsOf(engine));
  const fixed = {
    // A refused create's draft is found by its id. Any other write must not take the place of another tab's newer one.
    id: (isCreate && replaced?.id) || uniqueText(''),
    order: replaced?.order ?? order,
    tab: tab.id,
    version: storage.version,
    kind,
    ...(isCreate && { rowId: replaced?.rowId ?? (write.row?.id as string | undefined) ?? temporaryId() }),
    ...(isCreate && outbox.options.idempotencyHeader && { key: newKey() }),
  };
  const now = (): StoredWrite => {
    const { target } = turn;
    const edits = isCreate
      ? createEdits(turn)
      : storedEdits(engine, engine.slice, target.key, changingEdits(turn)).map((edit) =>
          withSeenBase(turn, edit, saving?.seen),
        );
    const sent = edits.map(({ path, value }) => {
      const isParsed = !equal(getIn(fields, path), getIn(typed, path));
      return { path, stamp: 0, value: isParsed ? getIn(fields, path) : value };
    });
    const seen = asSeen(turn, start());
    const record = publicValue(engine, target.key, kind === 'del' ? seenAtDelete(turn, seen) : seen);
    const stored: StoredWrite = {
      ...fixed,
      target: storedTarget(target),
      record,
      edits,
      sent: isCreate ? asEdits(fields) : sent,
      status: 'waiting',
    };
    // The disk may know an id that the slice does not know yet, and the other way round.
    return withResolvedIds(withResolvedIds(stored, realIdsOf(engine)), outbox.ledger.realIds);
  };
  return {
    now,
    saving:
      saving && outgoing && isCreate ? { ...saving, outgoing: () => ({ ...outgoing, fields }) } : saving,
  };
}
