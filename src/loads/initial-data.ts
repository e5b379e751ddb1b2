// Takes in an entry's `initialData`.
import { incomingRecord } from '../cache/incoming';
import type { Engine } from '../engine/engine';
import { addAt } from '../engine/readers';
import { relationsOf } from '../engine/relations';
import { perKey } from '../engine/session';
import type { Id } from '../entities/keys';
import type { Spelling } from '../entities/spelling';
import type { Target } from '../entities/target';
import { listQuery } from '../entities/urls/queries';
import { readPage } from '../http/pages';
import type { Intake } from '../http/records';
import { contextOf } from '../http/request';
import { isArray, toJson } from '../paths/json';
import { type Loaded, action } from '../store/actions';
import { contradicts } from '../store/contradictions';
import { reduce } from '../store/reducer';
import { loadableOf } from '../store/selectors';
import type { Slice } from '../store/slice';
import { refuseAs, toRecord } from './given';
import { ListBuilder } from './lists/builder';
import { numberedList } from './lists/numbered';

/** The `initialData` that has differed from the store and was loaded for that reason, as JSON. */
const doubtedData = perKey<Set<string>>('doubted');

function initialRecord(target: Target, data: object, intake: Intake | undefined): Loaded | undefined {
  const { entity, key, id, view } = target;
  const spelling: Spelling = {};
  const value = toRecord(entity, data, 'initialData', spelling);
  if (id !== undefined && `${value[entity.idField] as Id}` !== `${id}`) return undefined;
  // A JSON column's `fontSize` may be the server's own spelling, or the app's.
  const isUnclear = Object.keys(spelling).some((path) => path.lastIndexOf('.') > 0);
  const records = [incomingRecord(target, { value: intake?.take(value, refuseAs('initialData')) ?? value })];
  return { key, source: { kind: 'load', view }, records, freshness: { loadedAt: Date.now() }, isUnclear };
}

function initialList(slice: Slice, target: Target, data: object, intake: Intake | undefined): Loaded {
  const { entity, address } = target;
  const { dialect = {} } = entity.options;
  const body = toJson(data, ['initialData']);
  // Bare records are no reply that a dialect could read, and do not say how its pages go on.
  const isBare = isArray(body);
  const read = readPage(
    {
      reply: { status: 200, headers: new Headers(), body, url: '' },
      entity: isBare
        ? { ...entity, options: { ...entity.options, dialect: { ...dialect, readList: undefined } } }
        : entity,
      context: contextOf(target, { query: listQuery(target) }),
      origin: {},
      refuse: refuseAs('initialData'),
      spelling: {},
      intake,
    },
    false,
  );
  // The rows may be in the app's spelling.
  const page = { ...read, rows: read.rows.map(({ value }) => ({ value })) };
  const freshness = { loadedAt: Date.now() };
  if (address.page != null) return { ...numberedList(slice, target, page), freshness };
  const isNextUnknown = isBare && (dialect.readList ?? dialect.firstPage) !== undefined;
  const list = new ListBuilder(target);
  list.add(page);
  return {
    ...list.finish({ pages: [], next: page.next, ...(isNextUnknown && { isNextUnknown }) }),
    freshness,
  };
}

/** What `initialData` comes to, with its related records first. It is nothing if it has another id. */
function readInitialData(engine: Engine, target: Target, data: object): Loaded[] {
  const intake = relationsOf(target)?.intake(engine, target);
  const loaded =
    target.kind === 'record'
      ? initialRecord(target, data, intake)
      : initialList(engine.slice, target, data, intake);
  return loaded ? [...(intake?.found() ?? []), loaded] : [];
}

/**
 * Shows `initialData` at once. A render must not dispatch, so it is laid over the slice until the next action.
 * Says whether it stands in for a load.
 */
export function showInitialData(engine: Engine, target: Target, data: object, wantsLoad = false): boolean {
  const isLoaded = loadableOf(engine.slice, target)?.loadedAt !== undefined;
  const mountedIn = engine.firstMounts.get(data);
  // Once it has been mounted and dropped it is old, or another query's, or another user's.
  if (mountedIn && !isLoaded && (wantsLoad || mountedIn !== engine.session)) return false;
  const all = readInitialData(engine, target, data);
  if (!all.length) return false;
  const added = action('initialDataAdded', all);
  if (engine.hydration) engine.hydration = reduce(engine.hydration, added);
  if (!isLoaded) {
    engine.pendingInitialData.push(...all);
    engine.slice = reduce(engine.slice, added);
  }
  engine.version++;
  return !loadableOf(engine.slice, target)?.isInvalidated;
}

/** Whether `initialData` differs from the store, and has not been loaded for that. Only a load can tell which is newer. */
export function needsLoadToDecide(engine: Engine, target: Target, data: object): boolean {
  const doubted = doubtedData(engine);
  if (!readInitialData(engine, target, data).some((loaded) => contradicts(engine.slice, loaded)))
    return false;
  const text = JSON.stringify(data);
  const isNew = !doubted.get(target.key)?.has(text);
  addAt(doubted, target.key, text);
  return isNew;
}

/** Notes that an entry with this `initialData` has mounted. */
export function markMounted({ firstMounts, session }: Engine, data: object): void {
  if (!firstMounts.has(data)) firstMounts.set(data, session);
}
