// Which record a write is about, what it waits for, and so which write goes next.
import type { Engine } from '../../core/engine/engine';
import type { Id } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import { openTarget } from '../../persist/storage/targets';
import { type StoredWrite, holdsRecord } from './format';
import type { Ledger } from './ledger';
import { neededIds, recordIdOf } from './write-index';

/** What follows from a stored write. */
interface WriteDetails {
  /** It is absent if the app no longer declares the entity. */
  target: Target | undefined;
  /** The key of its record. For a create, that is the key of its row. */
  recordKey: string;
  /** The temporary ids of the creates that have to succeed first. */
  needs: readonly string[];
}

const cache = /* @__PURE__ */ new WeakMap<StoredWrite, WriteDetails>();

/** Works out what follows from a stored write. */
export function detailsOf(engine: Engine, stored: StoredWrite): WriteDetails {
  const known = cache.get(stored);
  if (known?.target) return known;
  const target = openTarget(engine, stored.target);
  const record = target && stored.rowId ? recordOf(target, stored.rowId) : target;
  const needs = neededIds(stored);
  const found = { target, recordKey: record?.key ?? stored.id, needs };
  cache.set(stored, found);
  return found;
}

/** The create that will give a temporary id its real id, if it is in the outbox. */
export const createOf = ({ byRecord }: Ledger, rowId: Id | undefined): StoredWrite | undefined =>
  rowId === undefined ? undefined : byRecord.of(rowId).find((stored) => stored.rowId === rowId);

/** The write to send next. A write that needs the user holds up only its own record, and what refers to that. */
export function nextWrite(engine: Engine, ledger: Ledger): StoredWrite | undefined {
  const held = new Set<string>();
  for (const stored of ledger.writes.values()) {
    const { target, recordKey: key, needs } = detailsOf(engine, stored);
    const isReady = target && stored.status === 'waiting' && !stored.isDirect && !held.has(key);
    if (isReady && !needs.some((id) => createOf(ledger, id))) return stored;
    if (holdsRecord(stored)) held.add(key);
  }
  return undefined;
}

/** The writes of the record with this id and key, in order. */
export const writesAt = (
  engine: Engine,
  { byRecord }: Ledger,
  id: Id | undefined,
  key: string,
): StoredWrite[] => byRecord.of(id).filter((stored) => detailsOf(engine, stored).recordKey === key);

/** The writes of the same record as a given write, in order. */
export const writesBeside = (engine: Engine, ledger: Ledger, stored: StoredWrite): StoredWrite[] =>
  writesAt(engine, ledger, recordIdOf(stored), detailsOf(engine, stored).recordKey);
