// Gives a store its engine, and keeps that in step with the slice through one subscription.
import type { Store } from 'redux';
import { collectionOf, parseKey } from '../entities/keys';
import { own } from '../paths/json';
import { action } from '../store/actions';
import { reduce } from '../store/reducer';
import { type Slice, TABLES, isLive } from '../store/slice';
import { changedKeys } from '../store/table';
import { type Engine, type Reader, dispatch, newSession } from './engine';
import { release } from './garbage';
import { load } from './loads';

const ENGINE = Symbol.for('reflorp.engine');

/** Ends all that the former user had under way, and loads the mounted entries again. */
function restart(engine: Engine): void {
  const { controller, loads } = engine.session;
  engine.session = newSession();
  engine.hydration &&= engine.slice;
  engine.expiry.clear();
  controller.abort();
  for (const job of [...loads.values()].flat()) job.controller.abort();
  const readers = new Set([...engine.readers.values()].flatMap((set) => [...set]));
  for (const reader of readers) reader.wake();
  // A logout usually unmounts most of the page as well, and that part needs nothing.
  queueMicrotask(() => {
    for (const reader of readers) {
      const { target, entry, send } = reader;
      if (entry.load && engine.readers.get(target.key)?.has(reader)) void load(engine, target, { send });
    }
  });
}

/** Wakes the readers of what differs between two slices, and notes what may have become garbage. */
function announce(engine: Engine, former: Slice): void {
  const woken = new Set<Reader>();
  const addReaders = (key: string): boolean => {
    const readers = engine.readers.get(key);
    readers?.forEach((reader) => woken.add(reader));
    return !!readers;
  };
  const listed = new Set<string>();
  for (const name of TABLES) {
    let collection: string | undefined;
    // A list answers for its rows, which saves a note for each.
    let isListed = false;
    for (const key of changedKeys(former[name], engine.slice[name])) {
      if (name === 'lists') listed.add(parseKey(key).collection);
      else if (name !== 'drafts' && collection !== collectionOf(key)) {
        addReaders((collection = collectionOf(key)));
        isListed = name === 'records' && listed.has(collection);
      }
      if (!(addReaders(key) || isListed) || name === 'lists') release(engine, key);
    }
  }
  for (const reader of woken) reader.wake();
}

function report({ session }: Slice): void {
  if (session.problem) console.error(`Reflorp: the stored slice ${session.problem}.`);
}

function createEngine(store: Store): Engine {
  const read = (): unknown => own(store.getState(), 'reflorp');
  let seen = read();
  if (seen === undefined) {
    throw new Error(
      'The Redux store has no "reflorp" slice. Add it: configureStore({ reducer: { reflorp: reducer } }).',
    );
  }
  const slice = reduce(seen, action('seeded', []));
  const engine: Engine = {
    store,
    entities: new Map(),
    slice,
    hydration:
      typeof document === 'object' && (slice.records.length || slice.lists.length) ? slice : undefined,
    seeds: [],
    sown: new WeakMap(),
    version: 0,
    stamp: 0,
    readers: new Map(),
    forms: new Map(),
    polls: new Map(),
    expiry: new Map(),
    session: newSession(),
  };
  report(slice);

  store.subscribe(() => {
    const next = read();
    if (next === seen) return;
    const wasLive = isLive(seen);
    const former = engine.slice;
    seen = next;
    // A stored slice has been put in the place of the live one, as redux-persist does.
    if (wasLive && !isLive(next)) {
      dispatch(engine, 'restored', former);
      report(engine.slice);
      return;
    }
    const isNewSession = wasLive && (next as Slice).session !== former.session;
    if (isNewSession) engine.seeds = [];
    engine.slice = isLive(next) && !engine.seeds.length ? next : reduce(next, action('seeded', engine.seeds));
    engine.version++;
    if (isNewSession) restart(engine);
    else announce(engine, former);
  });
  return engine;
}

/** The store's engine. It lives on the store, so that two stores share nothing and two clients share all. */
export const engineOf = (store: Store & { [ENGINE]?: Engine }): Engine =>
  (store[ENGINE] ??= createEngine(store));
