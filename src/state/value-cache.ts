// Remembers the costly steps towards an entry's `value`: looking up a list's rows, and the app's `then`.
import type { Entry } from '../engine/types/entry';
import type { Id } from '../entities/keys';
import type { Fields } from '../paths/json';
import { type Lookup, lookUp } from '../store/selectors';
import type { Slice } from '../store/slice';

type Data = Fields | Fields[] | undefined;

/** What an entry's `then` makes of a record or of rows. It gets a copy of the rows, which it may sort. */
export function transform({ then }: Entry, data: Data): unknown {
  if (!data || !then) return data ?? null;
  return then((Array.isArray(data) ? [...data] : data) as never) ?? null;
}

/** One observer's last lookup, and its last call of `then`. */
export class ValueCache {
  #lookup: Lookup | undefined;
  #last: { data: Data; then: Entry['then']; result: unknown } | undefined;

  /** The records that a list's ids stand for. */
  rows(slice: Slice, collection: string, ids: readonly Id[]): Fields[] {
    this.#lookup = lookUp(slice, collection, ids, this.#lookup);
    return this.#lookup.rows;
  }

  /** `transform`, which calls `then` only if that or the data is another. */
  transform(entry: Entry, data: Data): unknown {
    if (!this.#last || this.#last.data !== data || this.#last.then !== entry.then)
      this.#last = { data, then: entry.then, result: transform(entry, data) };
    return this.#last.result;
  }
}
