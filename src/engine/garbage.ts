// Collects what no entry, dirty draft, load or pending write has held for `gcTime`.
import { type Id, collectionOf, parseKey, prefixOf, recordKey } from '../entities/keys';
import type { Target } from '../entities/target';
import { startTimer } from '../http/timers';
import { editsOf } from '../store/selectors';
import type { Slice } from '../store/slice';
import { find, scan } from '../store/table';
import { type Engine, dispatch } from './engine';
import { relationsOf } from './relations';

/** How long data that a Suspense hook has loaded waits for its component to mount. */
export const SUSPENSE_GRACE = 5000;

function scheduleSweep(engine: Engine, at: number): void {
  if (at >= (engine.sweep?.at ?? Infinity)) return;
  engine.sweep?.stop();
  engine.sweep = { at, stop: startTimer(() => sweep(engine), at - Date.now()) };
}

/** Starts a key's `gcTime` anew. */
export function release(engine: Engine, key: string): void {
  // A server's client goes with its request, and a timer would keep it in memory.
  if (typeof window === 'undefined' && !engine.hasMounted) return;
  const gcTime = engine.entities.get(parseKey(key).entity)?.options.gcTime ?? 300_000;
  const at = Date.now() + Math.max(gcTime, engine.session.suspensions.has(key) ? SUSPENSE_GRACE : 0);
  engine.expiry.set(key, at);
  scheduleSweep(engine, at);
}

/** Starts the `gcTime` of the rows that a list has lost. One that polls is never due itself. */
export function releaseRows(engine: Engine, { key, collection }: Target, before: Slice): void {
  const idsIn = ({ lists }: Slice): readonly Id[] => find(lists, key)?.paging?.ids ?? [];
  if (!idsIn(before).length) return;
  const kept = new Set(idsIn(engine.slice));
  for (const id of idsIn(before)) if (!kept.has(id)) release(engine, recordKey(collection, id));
}

/** Starts the `gcTime` of all that a preloaded slice holds. A list answers for its rows. */
export function releaseAll(engine: Engine): void {
  const { lists, records, drafts } = engine.slice;
  const listed = new Set(scan(lists).map(({ key }) => parseKey(key).collection));
  const loose = scan(records).filter(
    ({ key, loads }) => loads !== undefined || !listed.has(collectionOf(key)),
  );
  for (const { key } of [...scan(lists), ...loose, ...scan(drafts)]) release(engine, key);
}

function sweep(engine: Engine): void {
  const { slice, expiry, readers, session } = engine;
  const committed = new Set([...engine.committed].map(({ key }) => key));
  const isHeld = (key: string): boolean =>
    committed.has(key) ||
    expiry.has(key) ||
    readers.has(key) ||
    session.loads.has(key) ||
    !!find(slice.writes, key) ||
    editsOf(slice, key).length > 0;
  const now = Date.now();
  const keys = new Set<string>();
  const collections = new Set<string>();

  for (const key of [...expiry.keys(), ...session.held]) {
    if ((expiry.get(key) ?? now) > now) continue;
    expiry.delete(key);
    const { collection, kind } = parseKey(key);
    const rows =
      kind === 'list' ? scan(slice.records, prefixOf(collection, 'record')).map((row) => row.key) : [];
    for (const each of [key, ...rows.filter((row) => collectionOf(row) === collection)]) keys.add(each);
    collections.add(collection);
  }
  for (const key of keys) if (isHeld(key)) keys.delete(key);
  for (const collection of collections) {
    for (const { key, paging } of scan(slice.lists, prefixOf(collection, 'list'))) {
      if (!keys.has(key)) for (const id of paging?.ids ?? []) keys.delete(recordKey(collection, id));
    }
  }
  const relations = [...engine.entities.values()].map((entity) => relationsOf({ entity })).find(Boolean);
  if (keys.size) relations?.hold(engine, keys);
  for (const key of keys) {
    session.suspensions.delete(key);
    session.validators.delete(key);
    session.doubted.delete(key);
    session.realIds.delete(find(slice.records, key)?.rowKey ?? '');
  }
  const stored = [...keys].filter(
    (key) => find(slice.records, key) ?? find(slice.lists, key) ?? find(slice.drafts, key),
  );
  if (stored.length) dispatch(engine, 'collected', stored);
  // Their removal is a change too, but leaves nothing to collect.
  for (const key of stored) expiry.delete(key);
  engine.sweep = undefined;
  scheduleSweep(
    engine,
    [...expiry.values()].reduce((first, at) => Math.min(first, at), Infinity),
  );
}
