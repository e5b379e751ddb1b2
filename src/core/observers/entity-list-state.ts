// The state object of a list.
import type { Id } from '../entities/keys';
import type { Result } from '../entities/result';
import type { Query } from '../entities/urls/query';
import type { ActionName, CallOptions } from '../http/actions';
import type { Fields } from '../json/json';
import { call, more } from './methods';
import { hasMore, ids, keys, pageCount, previous, query, total } from './properties/data';
import { State, track } from './state';
import { OBSERVER } from './symbols';

/**
 * A list of records that loads and pages itself. `Value` is what the entry's `then` makes of them.
 * @example notes.ids.map((id) => <Row key={id} id={id} />)
 */
export class EntityListState<T = Fields, Value = T[] | null> extends State<Value> {
  /** The rows' ids, in the server's order. Reading them does not subscribe to the records. */
  get ids(): readonly Id[] {
    return track(this, ids);
  }

  /** A React key for each of `ids`, which stays the same when an optimistic row gets its real id. */
  get keys(): readonly Id[] {
    return track(this, keys);
  }

  /** The entry's filters. */
  get query(): Query {
    return this[OBSERVER].select(query);
  }

  /** True until a page is empty and has no next link, or the backend says that it was the last. */
  get hasMore(): boolean {
    return track(this, hasMore);
  }

  /** The backend's count of all rows, or `null`. */
  get total(): number | null {
    return track(this, total);
  }

  /** With `page`: how many pages there are, or `null` while the backend has not said enough. */
  get pageCount(): number | null {
    return track(this, pageCount);
  }

  /** With `keepPrevious`: true while the former query's rows are shown and the new query loads. */
  get previous(): boolean {
    return track(this, previous);
  }

  /** Appends the next page. A page that failed is asked for again. It can be given straight to `onClick`. */
  get more(): (event?: unknown) => Promise<Result<Value>> {
    return this[OBSERVER].bind(more<Value>);
  }

  /**
   * Calls a bulk action, by default `POST /notes/NAME`. Rows in its reply are stored, and the entity's lists refresh.
   * @example notes.call('archive', { body: { ids } })
   */
  get call(): (name: ActionName, request?: CallOptions) => Promise<Result<unknown>> {
    return this[OBSERVER].bind(call);
  }
}
