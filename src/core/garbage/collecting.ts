// Garbage collection: removes data that no entry, dirty draft, load or pending write has used for `gcTime`.
import { type Engine, dispatch, perEngine } from '../engine/engine';
import { untilDisposed } from '../engine/lifetime';
import { loadsOf } from '../engine/load-queues';
import { readersByKey } from '../engine/readers';
import { relationsOf } from '../engine/relations';
import { perSession } from '../engine/session';
import { type Id, collectionOf, parseKey, prefixOf, recordKey } from '../entities/keys';
import type { Target } from '../entities/target';
import { startTimer } from '../helpers/timers';
import { editsOf } from '../slice/selectors';
import type { Slice } from '../slice/slice';
import { type Keyed, find, scan } from '../slice/table';

/** A session's garbage collection state. */
interface Garbage {
  /** When each key that may be unused is due for collection. */
  readonly expiry: Map<string, number>;
  /** The keys that were due, and stay only because a relation points at them. */
  held: readonly string[];
  /** A sweep looks at whole collections. So after a large one, the next waits, and takes all that is due by then. */
  notBefore: number;
  /** When the next sweep is due. It is `Infinity` while there is no timer. */
  sweepAt: number;
  stopTimer?: () => void;
}

/** For how many keys that a sweep has looked at, the next sweep waits one ms. */
const KEYS_PER_MS = 10;

const garbageOf = perSession('garbage', (): Garbage => ({
  expiry: new Map(),
  held: [],
  notBefore: 0,
  sweepAt: Infinity,
}));

/** `committed` has the entries that React has committed. One that an `Activity` hides is no reader, but its data is kept. */
const pageOf = perEngine('page', () => ({ hasMounted: false, committed: new Set<Keyed>() }));

/** Keeps an entry's data, until the returned function is called. */
export function keepCommitted(engine: Engine, entry: Keyed): () => void {
  const { committed } = pageOf(engine);
  committed.add(entry);
  return () => committed.delete(entry);
}

/** Whether {@link keepCommitted} holds an entry. */
export const isCommitted = (engine: Engine, entry: Keyed): boolean => pageOf(engine).committed.has(entry);

function scheduleSweep(engine: Engine, garbage: Garbage, due: number): void {
  const at = Math.max(due, garbage.notBefore);
  if (at >= garbage.sweepAt) return;
  garbage.stopTimer?.();
  const stopTimer = startTimer(() => sweep(engine), at - Date.now());
  garbage.sweepAt = at;
  garbage.stopTimer = untilDisposed(engine, () => {
    stopTimer();
    garbage.sweepAt = Infinity;
  });
}

/** Starts a key's `gcTime` anew. */
export function release(engine: Engine, key: string): void {
  // On a server, a client lives for one request, and a timer would keep it in memory.
  if (typeof window === 'undefined' && !pageOf(engine).hasMounted) return;
  const gcTime = engine.entities.get(parseKey(key).entity)?.options.gcTime ?? 300_000;
  const at = Date.now() + gcTime;
  const garbage = garbageOf(engine);
  garbage.expiry.set(key, at);
  scheduleSweep(engine, garbage, at);
}

/** Starts the `gcTime` of the rows that have left a list. A list that polls never expires, so they would pile up. */
export function releaseRows(engine: Engine, { key, collection }: Target, before: Slice): void {
  const idsIn = ({ lists }: Slice): readonly Id[] => find(lists, key)?.paging?.ids ?? [];
  if (!idsIn(before).length) return;
  const kept = new Set(idsIn(engine.slice));
  for (const id of idsIn(before)) if (!kept.has(id)) release(engine, recordKey(collection, id));
}

/**
 * At the first mount, starts the `gcTime` of everything in a preloaded slice.
 * Rows need no timer, since they are collected with their list.
 */
export function startCollecting(engine: Engine): void {
  const page = pageOf(engine);
  if (page.hasMounted) return;
  page.hasMounted = true;
  const { lists, records, drafts } = engine.slice;
  const listed = new Set(scan(lists).map(({ key }) => parseKey(key).collection));
  const loose = scan(records).filter(
    ({ key, loads }) => loads !== undefined || !listed.has(collectionOf(key)),
  );
  for (const { key } of [...scan(lists), ...loose, ...scan(drafts)]) release(engine, key);
}

/** Returns the expired keys, plus the rows of expired lists, and removes the expired keys from `expiry`. */
function takeDueKeys({ slice }: Engine, { expiry, held }: Garbage): Set<string> {
  const now = Date.now();
  const keys = new Set<string>();
  const collections = new Set<string>();
  for (const key of [...expiry.keys(), ...held]) {
    if ((expiry.get(key) ?? now) > now) continue;
    expiry.delete(key);
    keys.add(key);
    const { collection, kind } = parseKey(key);
    if (kind === 'list') collections.add(collection);
  }
  for (const collection of collections) {
    for (const row of scan(slice.records, prefixOf(collection, 'record')))
      if (collectionOf(row.key) === collection) keys.add(row.key);
  }
  return keys;
}

/** Takes out of `keys` whatever is in use, or is a row of a list that stays. */
function keepUsed(engine: Engine, { expiry }: Garbage, keys: Set<string>): void {
  const { slice } = engine;
  const committed = new Set([...pageOf(engine).committed].map(({ key }) => key));
  const collections = new Set([...keys].map((key) => parseKey(key).collection));
  for (const key of keys) {
    const isActive = [committed, expiry, readersByKey(engine), loadsOf(engine)].some((each) => each.has(key));
    if (isActive || find(slice.writes, key) || editsOf(slice, key).length) keys.delete(key);
  }
  for (const collection of collections) {
    for (const { key, paging } of scan(slice.lists, prefixOf(collection, 'list'))) {
      if (!keys.has(key)) for (const id of paging?.ids ?? []) keys.delete(recordKey(collection, id));
    }
  }
}

function sweep(engine: Engine): void {
  const { slice, session } = engine;
  const garbage = garbageOf(engine);
  const keys = takeDueKeys(engine, garbage);
  garbage.notBefore = Date.now() + Math.floor((keys.size + garbage.expiry.size) / KEYS_PER_MS);
  keepUsed(engine, garbage, keys);
  const relations = [...engine.entities.values()].map((entity) => relationsOf({ entity })).find(Boolean);
  if (keys.size && relations) garbage.held = relations.hold(engine, keys);
  for (const key of keys) for (const forget of session.onCollect) forget(key, slice);
  const stored = [...keys].filter(
    (key) => find(slice.records, key) ?? find(slice.lists, key) ?? find(slice.drafts, key),
  );
  if (stored.length) dispatch(engine, 'collected', stored);
  // Removing these keys counts as a change and restarts their `gcTime`, but nothing is left to collect.
  for (const key of stored) garbage.expiry.delete(key);
  garbage.stopTimer?.();
  scheduleSweep(
    engine,
    garbage,
    [...garbage.expiry.values()].reduce((first, at) => Math.min(first, at), Infinity),
  );
}
