// Takes in an entry's `initialData`.
import { type Engine, addInitialData } from '../../engine/engine';
import { markWhole } from '../../engine/origins';
import { relationsOf } from '../../engine/relations';
import { perKey } from '../../engine/session';
import type { Id } from '../../entities/keys';
import type { Spelling } from '../../entities/spelling';
import type { Target } from '../../entities/target';
import { listQuery } from '../../entities/urls/queries';
import { addAt } from '../../helpers/sets';
import { contextOf } from '../../http/context';
import { refuseAs, toRecord } from '../../http/given';
import { readPage } from '../../http/pages';
import type { Intake } from '../../http/records';
import { isArray, toJson } from '../../json/json';
import type { Loaded } from '../../slice/actions';
import { contradicts } from '../../slice/contradictions';
import { incomingRecord } from '../../slice/records/incoming';
import { loadableOf } from '../../slice/selectors';
import type { Slice } from '../../slice/slice';
import { ListBuilder } from '../lists/builder';
import { numberedList } from '../lists/numbered';
import { firstSessionOf } from './first-mounts';

/** For each key, the `initialData` values (as JSON) that have already caused a load by disagreeing with the store. */
const doubtedData = perKey<Set<string>>('doubted');

function initialRecord(target: Target, data: object, intake: Intake | undefined): Loaded | undefined {
  const { entity, key, id, view } = target;
  const spelling: Spelling = {};
  const value = toRecord(entity, data, 'initialData', spelling);
  if (id !== undefined && `${value[entity.idField] as Id}` !== `${id}`) return undefined;
  // A nested key such as `fontSize` in a JSON column may be the server's own spelling or the app's. We cannot tell
  // which, so the record is loaded before a save sends that column.
  const isUnclear = Object.keys(spelling).some((path) => path.lastIndexOf('.') > 0);
  const records = [incomingRecord(target, { value: intake?.take(value, refuseAs('initialData')) ?? value })];
  return { key, source: { kind: 'load', view }, records, freshness: { loadedAt: Date.now() }, isUnclear };
}

function initialList(slice: Slice, target: Target, data: object, intake: Intake | undefined): Loaded {
  const { entity, address } = target;
  const { dialect = {} } = entity.options;
  const body = toJson(data, ['initialData']);
  // A bare array of records is not a reply that the dialect could read, and says nothing about further pages.
  const isBare = isArray(body);
  const read = readPage(
    {
      reply: { status: 200, headers: new Headers(), body, url: '' },
      entity: isBare
        ? {
            ...entity,
            options: { ...entity.options, dialect: { ...dialect, readList: undefined, envelope: undefined } },
          }
        : entity,
      context: contextOf(target, { query: listQuery(target) }),
      origin: {},
      refuse: refuseAs('initialData'),
      spelling: {},
      guesses: {},
      intake,
    },
    false,
  );
  // The rows may use the app's spelling of keys, so they must not be taken as evidence of the server's spelling.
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

/**
 * Converts `initialData` into load results, related records first. Returns none if the record's id is not the target's.
 */
export function readInitialData(engine: Engine, target: Target, data: object): Loaded[] {
  const intake = relationsOf(target)?.intake(engine, target);
  const loaded =
    target.kind === 'record'
      ? initialRecord(target, data, intake)
      : initialList(engine.slice, target, data, intake);
  return loaded ? [...(intake?.found() ?? []), loaded] : [];
}

/**
 * Shows `initialData` at once. A render must not dispatch, so the data is laid over the slice until the next action.
 * Returns whether the entry can skip its load.
 */
export function showInitialData(engine: Engine, target: Target, data: object, wantsLoad = false): boolean {
  const isLoaded = loadableOf(engine.slice, target)?.loadedAt !== undefined;
  const mountedIn = firstSessionOf(engine, data);
  // This object was mounted before, and the store has nothing for this target. So the object is out of date, or belongs
  // to another query or another user.
  if (mountedIn && !isLoaded && (wantsLoad || mountedIn !== engine.session)) return false;
  const all = readInitialData(engine, target, data);
  if (!all.length) return false;
  if (!isLoaded) markWhole(engine, target.key);
  addInitialData(engine, all, !isLoaded);
  return !loadableOf(engine.slice, target)?.isInvalidated;
}

/**
 * Whether `initialData` disagrees with the store, in which case only a load can tell which of the two is newer. Returns
 * true only once for each distinct value.
 */
export function needsLoadToDecide(engine: Engine, target: Target, data: object): boolean {
  const doubted = doubtedData(engine);
  if (!readInitialData(engine, target, data).some((loaded) => contradicts(engine.slice, loaded)))
    return false;
  const text = JSON.stringify(data);
  const isNew = !doubted.get(target.key)?.has(text);
  addAt(doubted, target.key, text);
  return isNew;
}
