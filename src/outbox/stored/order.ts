// Which writes belong to one record, and which write goes next.
import type { Id } from '../../core/entities/keys';
import { type StoredWrite, holdsRecord } from './format';
import type { Ledger } from './ledger';
import { recordIdOf } from './write-index';

/** The create that will give a temporary id its real id, if it is in the outbox. */
export const createOf = ({ byRecord }: Ledger, rowId: Id | undefined): StoredWrite | undefined =>
  rowId === undefined ? undefined : byRecord.of(rowId).find((stored) => stored.rowId === rowId);

/** The write to send next. One that needs the user, or another version of the app, holds up only its own record, and what refers to that. */
export function nextWrite(ledger: Ledger): StoredWrite | undefined {
  const held = new Set<string>();
  for (const stored of ledger.writes.values()) {
    const { target, recordKey: key, needs } = ledger.detailsOf(stored);
    const isReady =
      target &&
      stored.status === 'waiting' &&
      !stored.isDirect &&
      ledger.isOwnVersion(stored) &&
      !held.has(key);
    if (isReady && !needs.some((id) => createOf(ledger, id))) return stored;
    if (holdsRecord(stored)) held.add(key);
  }
  return undefined;
}

/** The writes of the record with this id and key, in order. */
export const writesAt = (ledger: Ledger, id: Id | undefined, key: string): StoredWrite[] =>
  ledger.byRecord.of(id).filter((stored) => ledger.detailsOf(stored).recordKey === key);

/** The writes of the same record as a given write, in order. */
export const writesBeside = (ledger: Ledger, stored: StoredWrite): StoredWrite[] =>
  writesAt(ledger, recordIdOf(stored), ledger.detailsOf(stored).recordKey);
