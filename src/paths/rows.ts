// Works out where an array's rows have gone, when nobody said.
import type { Moves } from './errors';
import { equal } from './json';

/** For each row of `next`, the index of an equal row of `former`, or -1. A row that has stayed put comes first. */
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
