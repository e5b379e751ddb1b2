// Works out how an array's rows have moved, when a change replaces the array without listing the moves.
import { likeness, nestedId, rowsById } from '../conventions/row-ids';
import type { Moves } from '../paths/errors';
import { type Fields, equal, isArray, isObject, own } from '../paths/json';
import { mapValues, pickBy } from '../paths/objects';
import { parsePath } from '../paths/path';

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

/** For each row of `next`, its index in `former`: the row with the same id, or else the most similar row. */
function originsOf(former: readonly unknown[], next: readonly unknown[]): Moves {
  const origins = [...matchRows(former, next)];
  const free = former.map((_, index) => index).filter((index) => !origins.includes(index));
  const pairs = next.flatMap((row, to) =>
    (origins[to] === -1 ? free : []).flatMap((from) => {
      const [formerId, id] = [nestedId(former[from]), nestedId(row)];
      if (formerId !== undefined) return formerId === id ? { from, to, score: Number.MAX_VALUE } : [];
      return { from, to, score: likeness(former[from], row) };
    }),
  );
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score))
    if (origins[to] === -1 && !origins.includes(from)) origins[to] = from;
  return origins;
}

/**
 * Keeps the entries of `byPath`, such as errors, whose value is the same in `before` and `after`. An entry in a row
 * that has moved gets the row's new index.
 */
export function followValues<T>(byPath: Record<string, T>, before: Fields, after: Fields): Record<string, T> {
  const entries = Object.entries(byPath).flatMap(([name, said]) => {
    let [former, next]: unknown[] = [before, after];
    const path: string[] = [];
    for (const key of parsePath(name)) {
      const isRow = isArray(former) && isArray(next) && former !== next && key in former;
      const to = isRow ? `${originsOf(former as unknown[], next as unknown[]).indexOf(Number(key))}` : key;
      if (to === '-1') return [];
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
    const savedOrigins = originsOf(sent, saved);
    const origins = originsOf(sent, mine);
    return mine.map((row, index) => {
      const from = origins[index] ?? -1;
      const savedRow = from < 0 ? undefined : saved[savedOrigins.indexOf(from)];
      const isNew = isObject(row) && !nestedId(row) && nestedId(savedRow) && !known.has(nestedId(savedRow));
      const added =
        isNew && pickBy(savedRow as Fields, (key) => own(sent[from], key) == null && row[key] == null);
      return withSavedIds(added ? { ...row, ...added } : row, sent[from], savedRow);
    });
  }
  if (!isObject(mine)) return mine;
  return mapValues(mine, (value, key) => withSavedIds(value, own(sent, key), own(saved, key)));
}
