// Loads the related records that an entry's `include` names, and of which only the id is known.
import type { Engine } from '../core/engine/engine';
import { recalledKeys } from '../core/engine/origins';
import { notifyReaders } from '../core/engine/readers';
import type { Includer } from '../core/engine/relations';
import { perSession } from '../core/engine/session';
import type { Id } from '../core/entities/keys';
import type { Entity } from '../core/entities/registry';
import { type Target, recordOf, targetAt } from '../core/entities/target';
import { release } from '../core/garbage/collecting';
import { didYouMean } from '../core/helpers/suggest';
import type { Send } from '../core/http/transport';
import { load } from '../core/loads/loads';
import { shownIds } from '../core/slice/rows';
import { isMissing, shownValue } from '../core/slice/selectors';
import type { Slice } from '../core/slice/slice';
import { idIn, linksIn, linksOf, targetOf } from './links';
import { follow, itemsAt } from './showing';

const MAX_IDS = 100;
const MAX_REQUESTS = 6;

/** A session's loads of related records. */
interface Queue {
  /** By key: the load under way, or `null` for one that has failed. */
  asked: Map<string, Promise<void> | null>;
  waiting: { target: Target; send: Send | undefined; done: () => void }[];
  running: number;
}

const includesOf = perSession('includes', ({ onCollect }) => {
  const queue: Queue = { asked: new Map(), waiting: [], running: 0 };
  onCollect.push((key) => queue.asked.get(key) === null && queue.asked.delete(key));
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

function relatedAlong(includer: Includer, owners: Target[], [name, ...rest]: string[]): Target[] {
  if (name === undefined) return [];
  const { slice } = includer;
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
        : items.map((item) => follow(includer, link, owner, idIn(link, item) as Id));
    for (const target of targets) reached.set(target.key, target);
  }
  const all = [...reached.values()];
  return [...all, ...relatedAlong(includer, all, rest)];
}

/** The targets that an entry's `include` names. Throws for a path that names no relation. */
function included(includer: Includer, retries: boolean): Target[] {
  const { engine, slice, target, entry } = includer;
  const owners = shownIds(slice, target.key, target.collection)?.map((id) => recordOf(target, id)) ?? [
    target,
  ];
  return (entry.include ?? [])
    .flatMap((path) => {
      checkPath([target.entity], path.split('.'));
      return relatedAlong(includer, owners, path.split('.'));
    })
    .filter(({ key }) => retries || includesOf(engine).asked.get(key) !== null);
}

/** The targets that an entry's `include` has yet to load. */
export const missing = (includer: Includer): Target[] =>
  included(includer, false).filter((target) => isUnknown(includer.slice, target));

/** A record from storage shows at once, and is loaded all the same. */
const needsLoad = (engine: Engine, target: Target): boolean =>
  isUnknown(engine.slice, target) || recalledKeys(engine).has(target.key);

async function loadAll(
  engine: Engine,
  targets: Target[],
  send: Send | undefined,
  idsParam: string | undefined,
): Promise<void> {
  const [first] = targets as [Target];
  const query = { [idsParam ?? '']: targets.map(({ id }) => id) };
  const refusal = await load(
    engine,
    idsParam ? targetAt(first.entity, 'list', { query }, undefined, first.scope) : first,
    'include',
    {
      isAwaited: true,
      isQuiet: true,
      send,
    },
  );
  if (!refusal) for (const { key } of targets) recalledKeys(engine).delete(key);
  // The server's page may hold fewer records than were asked for, so ask again for the rest.
  const rest = targets.filter((target) => isUnknown(engine.slice, target));
  if (rest.length && rest.length < targets.length) await loadAll(engine, rest, send, idsParam);
}

function startWaiting(engine: Engine, queue: Queue): void {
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
  const loading =
    queue === includesOf(engine) ? loadAll(engine, targets, first.send, idsParam) : Promise.resolve();
  void loading.then(() => {
    queue.running--;
    for (const { target, done } of jobs) {
      if (needsLoad(engine, target)) queue.asked.set(target.key, null);
      else queue.asked.delete(target.key);
      // That lets a failure be forgotten once nothing points at its record.
      release(engine, target.key);
      done();
    }
    startWaiting(engine, queue);
  });
  startWaiting(engine, queue);
}

/** Loads the missing related records, level by level. Entries that ask in the same tick share requests. */
export async function include(includer: Includer, retries: boolean): Promise<void> {
  const { engine, send } = includer;
  const queue = includesOf(engine);
  const loads = included(includer, retries)
    .filter((target) => needsLoad(engine, target))
    .map((target) => {
      const asked =
        queue.asked.get(target.key) ??
        new Promise<void>((done) => queue.waiting.push({ target, send, done }));
      queue.asked.set(target.key, asked);
      return asked;
    });
  if (!loads.length) return;
  queueMicrotask(() => startWaiting(engine, queue));
  await Promise.all(loads);
  await include(includer, false);
  // A failed load changes nothing in the slice, so the readers have to be notified here.
  notifyReaders(engine, includer.target.key);
}
