// The state object of a list.
import type { Id } from '../entities/keys';
import type { Query } from '../entities/query';
import type { Fields } from '../paths/json';
import type { Result } from './entry';
import * as facets from './facets';
import { more } from './methods';
import { State, read } from './state';
import { OBSERVER } from './symbols';

/**
 * A list of records that loads and pages itself. `Value` is what the entry's `then` makes of them.
 * @example notes.ids.map((id) => <Row key={id} id={id} />)
 */
export class EntityListState<T = Fields, Value = T[] | null> extends State<Value> {
  /** The rows' ids, in the server's order. Reading them does not subscribe to the records. */
  get ids(): readonly Id[] {
    return read(this, facets.ids);
  }

  /** A React key for each of `ids`, which stays the same when an optimistic row gets its real id. */
  get keys(): readonly Id[] {
    return read(this, facets.keys);
  }

  /** The entry's filters. */
  get query(): Query {
    return this[OBSERVER].select(facets.query);
  }

  /** True until a page is empty, or the backend says that it was the last. */
  get hasMore(): boolean {
    return read(this, facets.hasMore);
  }

  /** The backend's count of all rows, or `null`. */
  get total(): number | null {
    return read(this, facets.total);
  }

  /** With `keepPrevious`: the rows are those of the former query, while the new one loads. */
  get previous(): boolean {
    return read(this, facets.previous);
  }

  /** Appends the next page. A page that failed is asked for again. It can be given straight to `onClick`. */
  get more(): (event?: unknown) => Promise<Result<Value>> {
    return this[OBSERVER].bind(more<Value>);
  }
}
