// Runs one load: reads from the server, and stores the reply without overwriting newer data.
import { connectionFor } from '../engine/connection';
import { type Engine, nextStamp } from '../engine/engine';
import { loadsOf } from '../engine/load-queues';
import { markLoaded } from '../engine/origins';
import type { Attempt, Load, Pager, PagesRead, ServerChange } from '../engine/types/load';
import { type Id, listKey, prefixOf, queryOf, viewOf } from '../entities/keys';
import { type Target, recordOf } from '../entities/target';
import { releaseRows } from '../garbage/collecting';
import type { Connection } from '../http/connection';
import { getPage, getRecord } from '../http/reads';
import { changeId } from '../ids/changing';
import { runningAttempts, storeLoaded } from '../ordering/attempts';
import { followMoves } from '../ordering/moves';
import { optimisticCreates, pendingCreates } from '../ordering/pending';
import type { Loaded } from '../slice/actions';
import { asLoaded } from '../slice/aliases';
import { isGone } from '../slice/descendants';
import { incomingRecord } from '../slice/records/incoming';
import type { Freshness } from '../slice/slice';
import { find } from '../slice/table';
import { readListPages } from './lists/extent';

/** What an attempt has read. */
export interface Reading extends PagesRead {
  attempt: Attempt;
  /**
   * Whether it combines several pages. A delete between two requests moves a row from the later page into the earlier
   * page, so the row is missed.
   */
  spansPages: boolean;
  /**
   * Set if the server answered with another record than the target's, as for the alias `me`: the id that was asked for,
   * and the id in the reply.
   */
  other?: { asked: Id; id: Id };
}

/** Gives a request its own signal, since Node warns of a leak if many requests listen to the same signal. */
const withOwnSignal = (connection: Connection): Connection =>
  'any' in AbortSignal ? { ...connection, signal: AbortSignal.any([connection.signal]) } : connection;

async function readList(
  engine: Engine,
  load: Load,
  attempt: Attempt,
  connection: Connection,
  isRepeated: boolean,
): Promise<Reading | undefined> {
  const { target } = load;
  const { collection } = target;
  let hasLaterPage = false;
  const pager: Pager = {
    isRepeated,
    getPage(page) {
      if (page) hasLaterPage = true;
      return getPage(asLoaded(target), page, page ? withOwnSignal(connection) : connection);
    },
    countCreates: () =>
      pendingCreates(engine, collection).length +
      attempt.newer.filter(({ insertion }) => insertion?.lists.includes(listKey(collection))).length,
  };
  const read = await readListPages(engine, load, pager);
  if (!read) return undefined;
  const { reply, extent } = read;
  // A new row may be the record that an optimistic row already shows. Only the create's reply can tell, so wait for it.
  const creates = optimisticCreates(engine, collection);
  if (creates.length && reply.records.some((row) => !find(engine.slice.records, row.key)))
    await Promise.all(creates);
  const shape = find(engine.slice.lists, load.target.key)?.shape;
  return {
    ...read,
    attempt,
    reply: { ...reply, source: { kind: 'row', ...(shape && { shape }) } },
    spansPages: extent === 'next' || (extent === 'all' && hasLaterPage),
  };
}

async function readRecord(target: Target, attempt: Attempt, connection: Connection): Promise<Reading> {
  const found = await getRecord(asLoaded(target), connection);
  const id = found.value[target.entity.idField] as Id;
  const asked = target.alias ?? target.id;
  const query = queryOf(target.view);
  const record = incomingRecord(recordOf(target, id), found);
  const view = viewOf(query, `${id}` === `${asked}` ? undefined : asked);
  const reply: Loaded = { key: record.key, source: { kind: 'load', view }, records: [record] };
  const isOther = asked !== undefined && view !== query && record.key !== target.key;
  return { attempt, reply, spansPages: false, extent: 'all', ...(isOther && { other: { asked, id } }) };
}

/** Stops a load from collecting newer changes. */
export function endAttempt(engine: Engine, { attempt }: Load): void {
  if (attempt) runningAttempts(engine).delete(attempt);
}

/** Reads a load's target. Resolves to `undefined` if there is nothing left to read, as after an abort or a delete. */
export async function readTarget(engine: Engine, load: Load): Promise<Reading | undefined> {
  const { target, cause, send, controller, revives } = load;
  if (controller.signal.aborted || (!revives && isGone(engine.slice, target))) return undefined;
  const attempt: Attempt = { stamp: nextStamp(engine), newer: [] };
  const connection = connectionFor(engine, target, cause, send, controller.signal);
  const isRepeated = load.attempt !== undefined;
  endAttempt(engine, load);
  load.attempt = attempt;
  runningAttempts(engine).add(attempt);
  try {
    return await (target.kind === 'record'
      ? readRecord(target, attempt, connection)
      : readList(engine, load, attempt, connection, isRepeated));
  } catch (error) {
    // The request used an id that a save has just changed, so try again with the new id.
    if (asLoaded(load.target).key !== asLoaded(target).key) return readTarget(engine, load);
    throw error;
  }
}

/** Whether a row may have been missed between two pages, so that the pages have to be read again. */
export function mayLackRow({ attempt, spansPages, isTorn = false }: Reading, collection: string): boolean {
  const hasLeft = ({ deleted = [], moves = [] }: ServerChange): boolean =>
    [...deleted, ...moves.map(({ key }) => key)].some((key) =>
      key.startsWith(prefixOf(collection, 'record')),
    );
  return isTorn || (spansPages && attempt.newer.some(hasLeft));
}

/**
 * How fresh the data is after this load. Reading only some pages keeps the list's former `loadedAt`. If a reload is
 * already queued, this reply is stale from the start.
 */
function freshnessAfter(engine: Engine, { target }: Load, { extent }: Reading): Freshness {
  const former = extent === 'all' ? undefined : find(engine.slice.lists, target.key);
  const isReload = (next: Load): boolean => !next.more && next.target.view === target.view;
  const isOutdated =
    (extent === 'next' && former?.isInvalidated) || loadsOf(engine).get(target.key)?.some(isReload);
  return { loadedAt: former?.loadedAt ?? Date.now(), ...(isOutdated && { isInvalidated: true }) };
}

/** Stores what a load has read. */
export function storeReading(engine: Engine, load: Load, reading: Reading): void {
  const { attempt, reply, other } = reading;
  if (other && `${other.id}` !== `${load.target.id}`)
    changeId(engine, recordOf(load.target, other.asked), other.id, false);
  const { target } = load;
  const before = engine.slice;
  storeLoaded(engine, { ...reply, freshness: freshnessAfter(engine, load, reading) }, attempt);
  markLoaded(engine, target.key);
  followMoves(engine, target, before);
  if (reading.extent === 'all') releaseRows(engine, target, before);
}
