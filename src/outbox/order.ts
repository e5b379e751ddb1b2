// Which record a write is about, what it waits for, and so which write goes next.
import type { Engine } from '../engine/engine';
import { type Id, TEMPORARY, isTemporary } from '../entities/keys';
import { type RealIds, type Target, recordOf } from '../entities/target';
import { isContainer } from '../paths/json';
import { openTarget } from '../persist/storage/targets';
import { type KeptWrite, holdsRecord } from './kept';
import type { Ledger } from './ledger';

/** What follows from a stored write. */
interface Opened {
  /** It is absent if the app no longer declares the entity. */
  target: Target | undefined;
  /** The key of its record. For a create, that is the key of its row. */
  recordKey: string;
  /** The temporary ids of the creates that have to succeed first. */
  needs: readonly string[];
}

const TEMPORARY_ID = new RegExp(`^${TEMPORARY}[a-z\\d]+$`);

/** The temporary ids anywhere in a value. An app may put one into any field, and not only into a relation. */
export function temporaryIdsIn(value: unknown): string[] {
  if (isContainer(value)) return Object.values(value).flatMap(temporaryIdsIn);
  return typeof value === 'string' && TEMPORARY_ID.test(value) ? [value] : [];
}

/** A value with real ids in place of its temporary ids, where those are known. */
export function withRealIds<T>(value: T, realIds: RealIds): T {
  if (!temporaryIdsIn(value).some((id) => realIds.has(id))) return value;
  return JSON.parse(JSON.stringify(value), (_, each: Id) =>
    isTemporary(each) && realIds.has(each) ? realIds.get(each) : each,
  ) as T;
}

const cache = /* @__PURE__ */ new WeakMap<KeptWrite, Opened>();

/** Works out what follows from a stored write. */
export function opened(engine: Engine, kept: KeptWrite): Opened {
  const known = cache.get(kept);
  if (known?.target) return known;
  const target = openTarget(engine, kept.target);
  const record = target && kept.rowId ? recordOf(target, kept.rowId) : target;
  const needs = temporaryIdsIn([kept.target, kept.sent.map(({ value }) => value)]);
  const found = { target, recordKey: record?.key ?? kept.id, needs };
  cache.set(kept, found);
  return found;
}

/** The create that will give a temporary id its real id, if it is in the outbox. */
export function createOf({ writes }: Ledger, rowId: Id | undefined): KeptWrite | undefined {
  for (const kept of writes.values()) if (rowId !== undefined && kept.rowId === rowId) return kept;
  return undefined;
}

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

/** The writes of one record, in order. */
export const writesAt = (engine: Engine, { writes }: Ledger, key: string): KeptWrite[] =>
  [...writes.values()].filter((kept) => opened(engine, kept).recordKey === key);
