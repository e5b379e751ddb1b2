// Takes in what the app has heard by other ways than a request: WebSocket messages, and `initialData`.
import { type Id } from '../entities/keys';
import { type Target, aim, homeLists, recordOf } from '../entities/target';
import { listQuery } from '../entities/url';
import { contextOf } from '../http/ask';
import { readPage } from '../http/pages';
import { type Refuse, checkRecord, fromWire } from '../http/records';
import { type Fields, isArray, toJson } from '../paths/json';
import { type Loaded, type Payloads, action } from '../store/actions';
import { isGone, withDescendants } from '../store/descendants';
import { reduce } from '../store/reducer';
import { loadableOf } from '../store/selectors';
import { find } from '../store/table';
import { type Engine, dispatch } from './engine';
import { arrivalOf, publish } from './news';
import { NO_PAGES, collectPages } from './paging';
import { optimisticCreates } from './pending';

const refuser =
  (source: string): Refuse =>
  (problem) => {
    throw new Error(`${source} is ${problem}.`);
  };

const toRecord = ({ entity }: Target, data: unknown, source: string): Fields =>
  checkRecord(fromWire(entity, toJson(data, [entity.name])), entity, undefined, refuser(source));

/** Merges a pushed record into the store. One that was unknown joins its parent's unfiltered list. */
export function receive(engine: Engine, { entity, address }: Target, data: object): void {
  const { idField, options } = entity;
  const partial = address.id == null ? data : { [idField]: address.id, ...data };
  const value = toRecord(aim(entity, 'record', address), partial, 'The received record');
  const id = value[idField] as Id;
  const parentId = options.parentField && (value[options.parentField] as Id | undefined);
  const home = aim(entity, 'list', parentId == null ? address : { parentId, ...address });
  const target = recordOf(home, id);
  if (target.idle || isGone(engine.slice, target)) return;

  const land = (payload: Payloads['received']): void => {
    publish(engine, target.collection, { records: [payload.record], joining: payload.joining });
    dispatch(engine, 'received', payload);
  };
  const record = arrivalOf(target, value);
  const joining = { id, lists: homeLists(home) };
  const isNew = !options.singleton && !find(engine.slice.records, target.key)?.value;
  const creates = optimisticCreates(engine, target.collection);
  land(isNew && !creates.length ? { record, joining } : { record });
  // It may be the very record that is shown optimistically, which only that create's reply can tell.
  if (isNew && creates.length) {
    const { session } = engine;
    void Promise.all(creates).then(() => {
      if (session === engine.session && find(engine.slice.records, target.key)?.value)
        land({ record: { ...record, value: {} }, joining });
    });
  }
}

/** Removes a record and its descendants. With `stamp`, that write of the user's has deleted it. */
export function evict(engine: Engine, target: Target, stamp?: number): void {
  const keys = withDescendants(engine.slice, target);
  publish(engine, undefined, { deleted: keys });
  dispatch(engine, 'deleted', { key: target.key, keys, ...(stamp && { stamp }) });
}

function toSeed(target: Target, data: object): Loaded | undefined {
  const { entity, key, id } = target;
  const loadedAt = Date.now();
  if (target.kind === 'record') {
    const value = toRecord(target, data, 'initialData');
    const isOther = id !== undefined && `${value[entity.idField] as Id}` !== `${id}`;
    return isOther ? undefined : { key, records: [{ ...arrivalOf(target, value), loadedAt }] };
  }
  const body = toJson(data, ['initialData']);
  const reply = { status: 200, headers: new Headers(), body, url: '' };
  const query = listQuery(target);
  // Bare records are no reply that a dialect could read, and do not say whether more pages exist.
  const { dialect } = entity.options;
  const reader = isArray(body)
    ? { ...entity, options: { ...entity.options, dialect: { snakeCase: dialect?.snakeCase } } }
    : entity;
  const page = readPage(reply, reader, contextOf(target, 'GET', query), false, refuser('initialData'));
  const list = collectPages(target, NO_PAGES);
  list.add(page);
  const seed = list.finish([], page.next);
  // Without a next page to go by, `more` steps back and asks the server for the first one.
  if (seed.paging && isArray(body) && (dialect?.readList ?? dialect?.firstPage)) seed.paging.removed = 1;
  return { ...seed, loadedAt };
}

/**
 * Shows `initialData` at once. A render must not dispatch, so it is laid over the slice until the next action.
 * Says whether it stands in for a load.
 */
export function sow(engine: Engine, target: Target, data: object, load: boolean | undefined): boolean {
  const isLoaded = loadableOf(engine.slice, target.key)?.loadedAt !== undefined;
  const sownIn = engine.sown.get(data);
  // Once it has been mounted and dropped it is old, or another query's, or another user's.
  if (sownIn && !isLoaded && (load || sownIn !== engine.session)) return false;
  const seed = toSeed(target, data);
  if (!seed) return false;
  const seeded = action('seeded', [seed]);
  engine.hydration &&= reduce(engine.hydration, seeded);
  if (!isLoaded) {
    engine.seeds.push(seed);
    engine.slice = reduce(engine.slice, seeded);
  }
  engine.version++;
  return loadableOf(engine.slice, target.key)?.loadedAt !== 0;
}
