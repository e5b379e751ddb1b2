// Loads the related records that an entry's `include` names, and of which only the id is known.
import type { Id } from '../core/entities/keys';
import type { Entity } from '../core/entities/registry';
import { type Target, recordOf, targetAt } from '../core/entities/target';
import { didYouMean } from '../core/helpers/suggest';
import {
  type Host,
  type Includer,
  type Viewer,
  allowCollection,
  isFromStorage,
  notifyEntries,
  perUser,
  requestLoad,
} from '../core/host';
import type { Cause } from '../core/http/connection';
import type { Send } from '../core/http/transport';
import { shownIds } from '../core/slice/rows';
import { isMissing, shownValue } from '../core/slice/selectors';
import type { Slice } from '../core/slice/slice';
import { causeOfInclude, noteIncluder } from './causes';
import { idIn, linksIn, linksOf, targetOf } from './links';
import { follow, itemsAt } from './showing';

const MAX_IDS = 100;
const MAX_REQUESTS = 6;

/** One related record or list to load. */
interface Job {
  target: Target;
  send: Send | undefined;
  cause: Cause;
  done: () => void;
}

/** A session's loads of related records. */
interface Queue {
  /** By key: the load under way, or `null` for one that has failed. */
  asked: Map<string, Promise<void> | null>;
  waiting: Job[];
  running: number;
}

const includesOf = perUser('includes', (onCollect) => {
  const queue: Queue = { asked: new Map(), waiting: [], running: 0 };
  onCollect((key) => queue.asked.get(key) === null && queue.asked.delete(key));
  return queue;
});

const isUnknown = (slice: Slice, { key, temporary }: Target): boolean => !temporary && isMissing(slice, key);

/** Throws unless some of the entities have the relations of a path. */
function checkPath(entities: Entity[], [name, ...rest]: string[]): void {
  if (name === undefined) return;
  const links = entities.flatMap(linksOf);
  const next = links.flatMap((link) => (link.name === name ? (link.choices ?? link) : []));
  if (next.length)
    return checkPath(
      next.map(({ to }) => to),
      rest,
    );
  const names = links.map((each) => each.name);
  throw new Error(
    `include: "${entities[0]?.name}" has no relation "${name}".${didYouMean(name, names)} Declare it in "relations".`,
  );
}

function relatedAlong(viewer: Viewer, owners: Target[], [name, ...rest]: string[]): Target[] {
  if (name === undefined) return [];
  const { slice } = viewer;
  const reached = new Map<string, Target>();
  for (const owner of owners) {
    const value = shownValue(slice, owner.key);
    const link = linksIn(owner.entity, value).find((each) => each.name === name);
    if (!value || !link) continue;
    const list = link.isChild && link.isMany ? targetOf(link, owner) : undefined;
    const items = itemsAt(slice, link, owner, value) ?? [];
    const targets =
      list && isUnknown(slice, list)
        ? [list]
        : items.map((item) => follow(viewer, link, owner, idIn(link, item) as Id));
    for (const target of targets) reached.set(target.key, target);
  }
  const all = [...reached.values()];
  return [...all, ...relatedAlong(viewer, all, rest)];
}

/** The targets that an entry's `include` names. Throws for a path that names no relation. */
function included(host: Host, includer: Includer, retries: boolean): Target[] {
  const { slice, target, entry } = includer;
  noteIncluder(host, includer);
  const owners = shownIds(slice, target.key, target.collection)?.map((id) => recordOf(target, id)) ?? [
    target,
  ];
  return (entry.include ?? [])
    .flatMap((path) => {
      checkPath([target.entity], path.split('.'));
      return relatedAlong({ host, slice, target }, owners, path.split('.'));
    })
    .filter(({ key }) => retries || includesOf(host).asked.get(key) !== null);
}

/** The targets that an entry's `include` has yet to load. */
export const missing = (host: Host, includer: Includer): Target[] =>
  included(host, includer, false).filter((target) => isUnknown(includer.slice, target));

/** A record from storage shows at once, and is loaded all the same. */
const needsLoad = (host: Host, target: Target): boolean =>
  isUnknown(host.slice, target) || isFromStorage(host, target.key);

async function loadAll(host: Host, targets: Target[], job: Job, idsParam: string | undefined): Promise<void> {
  const [first] = targets as [Target];
  const query = { [idsParam ?? '']: targets.map(({ id }) => id) };
  await requestLoad(
    host,
    idsParam ? targetAt(first.entity, 'list', { query }, undefined, first.scope) : first,
    job.cause,
    { isAwaited: true, isQuiet: true, send: job.send },
  );

  // The server's page may hold fewer records than were asked for, so ask again for the rest.
  const rest = targets.filter((target) => isUnknown(host.slice, target));
  if (rest.length && rest.length < targets.length) await loadAll(host, rest, job, idsParam);
}

function startWaiting(host: Host, queue: Queue): void {
  const [first] = queue.waiting;
  if (!first || queue.running >= MAX_REQUESTS) return;
  const { entity, kind, parent, collection } = first.target;
  const idsParam = kind === 'record' && !parent ? entity.options.idsParam : undefined;
  const jobs = idsParam
    ? queue.waiting
        .filter(({ target }) => target.collection === collection && !target.parent)
        .slice(0, MAX_IDS)
    : [first];
  if (idsParam) queue.waiting = queue.waiting.filter((job) => !jobs.includes(job));
  else queue.waiting.shift();
  queue.running++;
  const targets = jobs.map(({ target }) => target);
  // After a logout, the waiting jobs belong to the former user, so they end without a request.
  const loading = queue === includesOf(host) ? loadAll(host, targets, first, idsParam) : Promise.resolve();
  void loading.then(() => {
    queue.running--;
    for (const { target, done } of jobs) {
      if (needsLoad(host, target)) queue.asked.set(target.key, null);
      else queue.asked.delete(target.key);
      // That lets a failure be forgotten once nothing points at its record.
      allowCollection(host, target.key);
      done();
    }
    startWaiting(host, queue);
  });
  startWaiting(host, queue);
}

/** Loads the missing related records, level by level. Entries that ask in the same tick share requests. */
export async function include(host: Host, includer: Includer, retries: boolean): Promise<void> {
  const { send } = includer;
  const queue = includesOf(host);
  const loads = included(host, includer, retries)
    .filter((target) => needsLoad(host, target))
    .map((target) => {
      const asked =
        queue.asked.get(target.key) ??
        new Promise<void>((done) =>
          queue.waiting.push({ target, send, cause: causeOfInclude(host, includer, target), done }),
        );
      queue.asked.set(target.key, asked);
      return asked;
    });
  if (!loads.length) return;
  queueMicrotask(() => startWaiting(host, queue));
  await Promise.all(loads);
  await include(host, includer, false);
  // A failed load changes nothing in the slice, so the readers have to be notified here.
  notifyEntries(host, includer.target.key);
}
