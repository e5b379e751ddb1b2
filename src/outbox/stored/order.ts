// Which record a write is about, what it waits for, and so which write goes next.
import type { Engine } from '../../core/engine/engine';
import type { Id } from '../../core/entities/keys';
import { type Target, recordOf } from '../../core/entities/target';
import { openTarget } from '../../persist/storage/targets';
import { type KeptWrite, holdsRecord } from './format';
import type { Ledger } from './ledger';
import { neededIds, recordIdOf } from './write-index';

/** What follows from a stored write. */
interface Opened {
  /** It is absent if the app no longer declares the entity. */
  target: Target | undefined;
  /** The key of its record. For a create, that is the key of its row. */
  recordKey: string;
  /** The temporary ids of the creates that have to succeed first. */
  needs: readonly string[];
}

const cache = /* @__PURE__ */ new WeakMap<KeptWrite, Opened>();

/** Works out what follows from a stored write. */
export function opened(engine: Engine, kept: KeptWrite): Opened {
  const known = cache.get(kept);
  if (known?.target) return known;
  const target = openTarget(engine, kept.target);
  const record = target && kept.rowId ? recordOf(target, kept.rowId) : target;
  const needs = neededIds(kept);
  const found = { target, recordKey: record?.key ?? kept.id, needs };
  cache.set(kept, found);
  return found;
}

/** The create that will give a temporary id its real id, if it is in the outbox. */
export const createOf = ({ byRecord }: Ledger, rowId: Id | undefined): KeptWrite | undefined =>
  rowId === undefined ? undefined : byRecord.of(rowId).find((kept) => kept.rowId === rowId);

/** The write to send next. A write that needs the user holds up only its own record, and what refers to that. */
export function nextWrite(engine: Engine, ledger: Ledger): KeptWrite | undefined {
  const held = new Set<string>();
  for (const kept of ledger.writes.values()) {
    const { target, recordKey: key, needs } = opened(engine, kept);
    const isReady = target && kept.status === 'waiting' && !kept.isDirect && !held.has(key);
    if (isReady && !needs.some((id) => createOf(ledger, id))) return kept;
    if (holdsRecord(kept)) held.add(key);
  }
  return undefined;
}

/** The writes of the record with this id and key, in order. */
export const writesAt = (
  engine: Engine,
  { byRecord }: Ledger,
  id: Id | undefined,
  key: string,
): KeptWrite[] => byRecord.of(id).filter((kept) => opened(engine, kept).recordKey === key);

/** The writes of the same record as a given write, in order. */
export const writesBeside = (engine: Engine, ledger: Ledger, kept: KeptWrite): KeptWrite[] =>
  writesAt(engine, ledger, recordIdOf(kept), opened(engine, kept).recordKey);
