// Loads records and lists. One key's loads take turns, and equal ones are shared.
import { type Refusal, fail, refusalOf } from '../entities/failure';
import { type Target, relocate } from '../entities/target';
import { getPage, getRecord } from '../http/api';
import { later } from '../http/timers';
import { type Send, cancelled } from '../http/transport';
import type { Loaded } from '../store/actions';
import { isGone } from '../store/descendants';
import { loadableOf } from '../store/selectors';
import { find } from '../store/table';
import { type Engine, type Job, dispatch, readersOf, wake } from './engine';
import { release } from './garbage';
import { arrivalFrom, catchUp, publish } from './news';
import { readPages } from './paging';
import { creationOf, optimisticCreates, pendingCreates, pendingDeletes } from './pending';

/** How to load. */
export interface LoadOptions {
  /** The list's next page. */
  more?: boolean;
  /** Does not share a load that has already started. */
  again?: boolean;
  /** Goes on even if no entry is mounted. */
  held?: boolean;
  send?: Send;
}

/** The refusal for a request about a deleted record. */
export const goneRefusal = ({ entity, kind }: Target): Refusal =>
  fail('invalid', `This ${kind === 'record' ? entity.name : `${entity.name}'s parent`} has been deleted.`)
    .refusal;

/** The refusal for a request without the ids that it needs. */
export const idleRefusal = ({ entity }: Target): Refusal =>
  fail(
    'invalid',
    `This entry for "${entity.name}" has no id or parentId yet. To make a record, pass create: true.`,
  ).refusal;

/** Whether a target's data is missing, failed or older than `staleTime`. */
export function isStale(
  { slice }: Engine,
  { key, entity }: Target,
  staleTime = entity.options.staleTime ?? 0,
): boolean {
  const { loadedAt, failure } = loadableOf(slice, key) ?? {};
  // The clock of a server that rendered the page may be ahead of this one.
  return !loadedAt || !!failure || Math.abs(Date.now() - loadedAt) >= staleTime;
}

async function read(engine: Engine, job: Job): Promise<Loaded | undefined> {
  const { target, send, controller } = job;
  const { key, collection } = target;
  const former = find(engine.slice.lists, key)?.paging;
  const more = job.more && !former?.shifted;
  const connection = { login: engine.session.login, signal: controller.signal, send };
  job.stamp = ++engine.stamp;
  job.newer = [];
  job.spansPages = more;
  if (target.kind === 'record')
    return { key, records: [arrivalFrom(target, await getRecord(target, connection))] };

  if (more && former?.next === null) return undefined;
  const reply = await readPages(
    target,
    former,
    more,
    (page) => {
      job.spansPages ||= !!page;
      return getPage(target, page, connection);
    },
    () => pendingCreates(engine, collection).length + job.newer.filter((news) => news.joining).length,
  );
  // A new row may be one that is shown optimistically, which only that create's reply can tell.
  const creates = optimisticCreates(engine, collection);
  if (creates.length && reply.records.some((row) => !find(engine.slice.records, row.key)))
    await Promise.all(creates);
  return reply;
}

function land(engine: Engine, job: Job, reply: Loaded): void {
  const { target, more, send } = job;
  const { key, collection } = target;
  const isOutdated = engine.session.loads.get(key)?.some((next) => !next.more);
  const loadedAt = isOutdated
    ? 0
    : ((more ? loadableOf(engine.slice, key)?.loadedAt : undefined) ?? Date.now());
  const dated = reply.paging
    ? { ...reply, loadedAt }
    : { key, records: reply.records.map((record) => ({ ...record, loadedAt })) };
  const loaded = catchUp(dated, collection, job.newer);
  publish(engine, collection, { records: loaded.records }, job.stamp);
  dispatch(engine, 'loaded', loaded);

  const deletes = job.spansPages ? pendingDeletes(engine, collection) : [];
  void Promise.all(deletes).then((results) => {
    if (!results.some(({ ok }) => ok)) return;
    // Should this load fail, the next `more` takes its place.
    dispatch(engine, 'shifted', key);
    void load(engine, target, { again: true, send });
  });
}

async function run(engine: Engine, job: Job, before: Job | undefined): Promise<Refusal | undefined> {
  const { target, controller } = job;
  const { key, collection } = target;
  const { loads } = engine.session;
  let reply: Loaded | undefined;
  let refusal: Refusal | undefined;
  if (before) await before.done;
  try {
    do
      reply = controller.signal.aborted || isGone(engine.slice, target) ? undefined : await read(engine, job);
    while (
      reply &&
      job.spansPages &&
      job.newer.some((news) => news.deleted?.some((gone) => gone.startsWith(`${collection}:`)))
    );
  } catch (error) {
    refusal = refusalOf(error);
  }
  if (controller.signal.aborted) return cancelled().refusal;

  const queue = loads.get(key)?.slice(1) ?? [];
  if (queue.length) loads.set(key, queue);
  else loads.delete(key);
  if (isGone(engine.slice, target)) refusal = goneRefusal(target);
  else if (refusal) dispatch(engine, 'loadFailed', { key, failure: refusal.failure });
  else if (reply) land(engine, job, reply);
  wake(engine, key);
  release(engine, key);
  schedulePoll(engine, key);
  return refusal;
}

/** Loads a target. The promise gives why that failed, if it did. */
export function load(
  engine: Engine,
  target: Target,
  options: LoadOptions = {},
): Promise<Refusal | undefined> {
  const { key, idle, kind } = target;
  const { more = false, again, held = false, send } = options;
  const { loads, realIds } = engine.session;
  if (idle) return Promise.resolve(idleRefusal(target));
  if (kind === 'create') return Promise.resolve(undefined);
  if (isGone(engine.slice, target)) return Promise.resolve(goneRefusal(target));
  const creation = creationOf(engine, target);
  if (creation)
    return creation.then((result) =>
      result.ok ? load(engine, relocate(target, realIds), options) : goneRefusal(target),
    );

  const queue = loads.get(key) ?? [];
  const shared = queue.findLast((job) => job.more === more && !(again && job.stamp));
  if (shared) {
    shared.held ||= held;
    return shared.done;
  }
  const job = {
    target,
    more,
    held,
    send,
    stamp: 0,
    newer: [] as Job['newer'],
    controller: new AbortController(),
  } as Job;
  loads.set(key, [...queue, job]);
  job.done = run(engine, job, queue.at(-1));
  wake(engine, key);
  return job.done;
}

/** Aborts a key's loads, unless something still waits for them. */
export function abandon(engine: Engine, key: string): void {
  const { loads } = engine.session;
  const queue = loads.get(key);
  if (!queue || engine.readers.has(key) || queue.some((job) => job.held)) return;
  loads.delete(key);
  for (const job of queue) job.controller.abort();
}

/** Whether the page is in a hidden tab. */
export const isPageHidden = (): boolean =>
  typeof document === 'object' && document.visibilityState === 'hidden';

/** Sets a key's next poll by its most eager reader. With `keep`, one that is set to that interval stays. */
export function schedulePoll(engine: Engine, key: string, keep?: boolean): void {
  const pollers = readersOf(engine, key).filter(({ entry }) => entry.poll);
  const [reader] = pollers.sort((a, b) => Number(a.entry.poll) - Number(b.entry.poll));
  const interval = Number(reader?.entry.poll);
  const poll = engine.polls.get(key);
  if (keep && poll?.interval === interval) return;
  poll?.stop();
  engine.polls.delete(key);
  if (!reader) return;
  const stop = later(() => {
    engine.polls.delete(key);
    if (!isPageHidden()) void load(engine, reader.target, { send: reader.send });
  }, interval);
  engine.polls.set(key, { interval, stop });
}
