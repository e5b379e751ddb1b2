// What a load does in its turn: it reads from the server, and stores the reply behind all that is newer.
import { type Attempt, type Engine, type Load, dispatch, nextStamp } from '../engine/engine';
import { incomingReply } from '../engine/incoming';
import { catchUp, tellOlderLoads } from '../engine/ordering';
import { optimisticCreates, pendingCreates } from '../engine/pending';
import { getPage, getRecord } from '../http/api';
import type { Connection } from '../http/retry';
import type { Loaded } from '../store/actions';
import { isGone } from '../store/descendants';
import type { Freshness } from '../store/slice';
import { find } from '../store/table';
import { readPages } from './paging';

/** What an attempt has read. */
export interface Reading {
  attempt: Attempt;
  reply: Loaded;
  /** Whether it joins pages. A delete between two of them moves a row from the later into the earlier one, unseen. */
  spansPages: boolean;
}

async function readList(
  engine: Engine,
  { target, more: wantsMore }: Load,
  attempt: Attempt,
  connection: Connection,
): Promise<Reading | undefined> {
  const { key, collection } = target;
  const former = find(engine.slice.lists, key)?.paging;
  const more = wantsMore && !former?.shifted;
  if (more && former?.next === null) return undefined;
  let spansPages = more;
  const reply = await readPages(target, former, more, {
    getPage(page) {
      if (page) spansPages = true;
      return getPage(target, page, connection);
    },
    countCreates: () =>
      pendingCreates(engine, collection).length + attempt.newer.filter(({ insertion }) => insertion).length,
  });
  // A new row may be one that is shown optimistically, which only that create's reply can tell.
  const creates = optimisticCreates(engine, collection);
  if (creates.length && reply.records.some((row) => !find(engine.slice.records, row.key)))
    await Promise.all(creates);
  return { attempt, reply, spansPages };
}

/** Reads a load's target. It gives nothing if there is nothing to read any more. */
export async function readTarget(engine: Engine, load: Load): Promise<Reading | undefined> {
  const { target, send, controller } = load;
  if (controller.signal.aborted || isGone(engine.slice, target)) return undefined;
  const connection = { login: engine.session.login, signal: controller.signal, send };
  const attempt: Attempt = { stamp: nextStamp(engine), newer: [] };
  load.attempt = attempt;
  if (target.kind === 'record') {
    const record = incomingReply(target, await getRecord(target, connection));
    return { attempt, reply: { key: target.key, records: [record] }, spansPages: false };
  }
  return readList(engine, load, attempt, connection);
}

/** Whether a row was deleted between two of a reading's pages, so that they have to be read again. */
export const mayLackRow = ({ attempt, spansPages }: Reading, collection: string): boolean =>
  spansPages && attempt.newer.some(({ deleted }) => deleted?.some((key) => key.startsWith(`${collection}:`)));

/** A next page does not make the earlier ones younger, and a reload that waits says that this reply is old. */
function freshnessAfter({ slice, session }: Engine, { target, more }: Load): Freshness {
  const former = more ? find(slice.lists, target.key) : undefined;
  const isOutdated = former?.isInvalidated ?? session.loads.get(target.key)?.some((next) => !next.more);
  return { loadedAt: former?.loadedAt ?? Date.now(), ...(isOutdated && { isInvalidated: true }) };
}

/** Stores what a load has read. */
export function storeReading(engine: Engine, load: Load, { attempt, reply }: Reading): void {
  const { key, collection } = load.target;
  const freshness = freshnessAfter(engine, load);
  const dated = reply.paging
    ? { ...reply, freshness }
    : { key, records: reply.records.map((record) => ({ ...record, freshness })) };
  const loaded = catchUp(dated, collection, attempt.newer);
  tellOlderLoads(engine, collection, { records: loaded.records }, attempt.stamp);
  dispatch(engine, 'loaded', loaded);
}
