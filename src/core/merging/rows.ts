// Works out how an array's rows have moved, when a change replaces the array without listing the moves.
import { likeness, nestedId, rowsById } from '../conventions/row-ids';
import { mapValues, pickBy } from '../helpers/objects';
import { type Moves, destinationsOf } from '../json/errors';
import { type Fields, equal, isArray, isObject, own } from '../json/json';
import { parsePath } from '../json/path';

/** For each row of `next`, the index of an equal row of `former`, or -1. A match at the same index is preferred. */
export function matchRows(former: readonly unknown[], next: readonly unknown[]): Moves {
  const stays = next.map((row, index) => index < former.length && equal(former[index], row));
  const free = new Map<string, number[]>();
  for (let index = former.length - 1; index >= 0; index--) {
    if (stays[index]) continue;
    const text = JSON.stringify(former[index]);
    const indexes = free.get(text) ?? [];
    indexes.push(index);
    free.set(text, indexes);
  }
  return next.map((row, index) => (stays[index] ? index : (free.get(JSON.stringify(row))?.pop() ?? -1)));
}

/** How many pairs of rows are compared at most. If more rows without ids have changed, they are paired in order. */
const MAX_PAIRS = 10_000;

/** For each row of `next`, its index in `former`: the row with the same id, or else the most similar row. */
function originsOf(former: readonly unknown[], next: readonly unknown[]): Moves {
  const origins = [...matchRows(former, next)];
  const taken = new Set(origins);
  const pair = (from: number | undefined, to: number): void => {
    if (from === undefined || origins[to] !== -1 || taken.has(from)) return;
    origins[to] = from;
    taken.add(from);
  };
  const free = [...former.keys()].filter((from) => !taken.has(from));
  const byId = new Map(free.map((from) => [nestedId(former[from]), from]));
  byId.delete(undefined);
  next.forEach((row, to) => pair(byId.get(nestedId(row)), to));
  const nameless = free.filter((from) => nestedId(former[from]) === undefined);
  const open = [...next.keys()].filter((to) => origins[to] === -1);
  const pairs =
    nameless.length * open.length > MAX_PAIRS
      ? open.map((to, index) => ({ from: nameless[index], to, score: 0 }))
      : open.flatMap((to) => nameless.map((from) => ({ from, to, score: likeness(former[from], next[to]) })));
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) pair(from, to);
  return origins;
}

/**
 * Keeps the entries of `byPath`, such as errors, whose value is the same in `before` and `after`. An entry in a row
 * that has moved gets the row's new index.
 */
export function followValues<T>(byPath: Record<string, T>, before: Fields, after: Fields): Record<string, T> {
  // Many entries may lie in one array, whose rows are matched only once.
  const moved = new Map<unknown, Map<number, number>>();
  const indexAfter = (former: unknown[], next: unknown[], key: string): number | undefined => {
    if (!moved.has(former)) moved.set(former, destinationsOf(originsOf(former, next)));
    return moved.get(former)?.get(Number(key));
  };
  const entries = Object.entries(byPath).flatMap(([name, said]) => {
    let [former, next]: unknown[] = [before, after];
    const path: string[] = [];
    for (const key of parsePath(name)) {
      const isRow = isArray(former) && isArray(next) && former !== next && key in former;
      const to = isRow ? indexAfter(former as unknown[], next as unknown[], key)?.toString() : key;
      if (to === undefined) return [];
      path.push(to);
      [former, next] = [own(former, key), own(next, to)];
    }
    return equal(former, next) ? [[path.join('.'), said] as const] : [];
  });
  return Object.fromEntries(entries);
}

/**
 * Copies the ids, and the other fields that the server added, from the new rows of `saved` to the same rows of `mine`.
 * `mine` is the value that the user typed while `sent` was being saved.
 */
export function withSavedIds(mine: unknown, sent: unknown, saved: unknown): unknown {
  if (isArray(mine) && isArray(sent) && isArray(saved)) {
    const known = rowsById(sent);
    const savedAt = destinationsOf(originsOf(sent, saved));
    const origins = originsOf(sent, mine);
    return mine.map((row, index) => {
      const from = origins[index] ?? -1;
      const savedRow = from < 0 ? undefined : saved[savedAt.get(from) ?? -1];
      const isNew = isObject(row) && !nestedId(row) && nestedId(savedRow) && !known.has(nestedId(savedRow));
      const added =
        isNew && pickBy(savedRow as Fields, (key) => own(sent[from], key) == null && row[key] == null);
      return withSavedIds(added ? { ...row, ...added } : row, sent[from], savedRow);
    });
  }
  if (!isObject(mine)) return mine;
  return mapValues(mine, (value, key) => withSavedIds(value, own(sent, key), own(saved, key)));
}

/**
 * `mine`, an edited copy of `base`, with the keys that only `loaded` has. `base` came from a list's row, or from a disk
 * that has no secrets, so the user has never seen those keys, and has not removed them.
 */
export function withUnseenKeys(mine: unknown, base: unknown, loaded: unknown): unknown {
  if (isArray(mine) && isArray(base) && isArray(loaded)) {
    const loadedAt = destinationsOf(originsOf(base, loaded));
    return originsOf(base, mine).map((from, index) =>
      withUnseenKeys(mine[index], base[from], from < 0 ? undefined : loaded[loadedAt.get(from) ?? -1]),
    );
  }
  if (!isObject(mine) || !isObject(base) || !isObject(loaded)) return mine;
  return {
    ...pickBy(loaded, (key) => !Object.hasOwn(base, key)),
    ...mapValues(mine, (value, key) => withUnseenKeys(value, own(base, key), own(loaded, key))),
  };
}
