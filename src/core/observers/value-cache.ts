// Remembers the costly steps towards an entry's `value`: looking up a list's rows, and the app's `then`.
import type { Entry } from '../engine/types/entry';
import type { Id } from '../entities/keys';
import type { Fields } from '../json/json';
import { type Lookup, lookUp } from '../slice/rows';
import type { Slice } from '../slice/slice';

type Data = Fields | Fields[] | undefined;

/** Applies an entry's `then` to a record or to rows. `then` gets a copy of the array, so it may sort in place. */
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

  /** Like `transform`, but calls `then` again only if the function or the data has changed. */
  transform(entry: Entry, data: Data): unknown {
    if (!this.#last || this.#last.data !== data || this.#last.then !== entry.then)
      this.#last = { data, then: entry.then, result: transform(entry, data) };
    return this.#last.result;
  }
}
