// Reads the record of a late update or delete, and tells the server's own word from a proxy's.
import { type Refusal, throwRefusal } from '../../core/entities/failure';
import type { Target } from '../../core/entities/target';
import { requestLoad } from '../../core/host';
import type { Fields } from '../../core/json/json';
import { confirmedValue } from '../../core/slice/selectors';
import { outcomeOf } from '../network';
import type { Outbox } from '../outbox';
import type { StoredWrite } from '../stored/format';
import type { KnownRows } from './known-rows';
import { REPLAY, readFirstRows } from './lookup';

/** The record as the server has it now, or why the server has refused to show it. */
interface Read {
  current: Fields;
  readFailure: Refusal | undefined;
  /** The first rows of the record's list, if they had to show that the server is there. */
  list?: KnownRows;
}

/** Whether a refusal says that there is no such record. */
export const isNotFound = ({ failure: { status }, code }: Refusal): boolean =>
  status === 404 || status === 410 || code === 'deleted';

/** Whether a target's record is among some rows. */
export const hasRow = (list: KnownRows | undefined, { entity, id }: Target): boolean =>
  list?.rows.some((row) => String(row[entity.idField]) === String(id)) ?? false;

const load = ({ host }: Outbox, target: Target): Promise<Refusal | undefined> =>
  requestLoad(host, target, REPLAY, { again: true, isAwaited: true, isQuiet: true });

function isServersOwn(refusal: Refusal): boolean {
  return outcomeOf(refusal) === 'refused' && (refusal.failure.kind === 'http' || isNotFound(refusal));
}

/** Whether a failure is about the record, provided that the server is there. */
const isAboutRecord = (refusal: Refusal): boolean => refusal.failure.status === 403 || isNotFound(refusal);

/** Reads a write's record. It throws unless the server itself has answered. */
export async function readRecord(outbox: Outbox, stored: StoredWrite, target: Target): Promise<Read> {
  const { host, shown } = outbox;
  let readFailure = await load(outbox, target);
  let list: KnownRows | undefined;
  if (readFailure && !isServersOwn(readFailure)) {
    if (outcomeOf(readFailure) === 'unclear' && !target.entity.options.singleton)
      list = await readFirstRows(outbox, target);
    if (!list || !isAboutRecord(readFailure)) throwRefusal(readFailure);
    // The server may have come back between the two reads.
    readFailure = await load(outbox, target);
    if (readFailure && !isAboutRecord(readFailure)) throwRefusal(readFailure);
  }
  return { current: confirmedValue(host.slice, shown.targetOf(stored)?.key ?? '') ?? {}, readFailure, list };
}
