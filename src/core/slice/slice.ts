// The slice's format. Users store it, so a change here needs a new version and a migration in stored/.
import type { Failure, Refusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { MessageCode } from '../entities/messages';
import type { Spelling } from '../entities/spelling';
import type { Query } from '../entities/urls/query';
import type { FieldErrors } from '../json/errors';
import type { Fields } from '../json/json';
import type { Path } from '../json/path';
import type { Check } from '../merging/checks';
import type { Edit } from '../merging/edits';
import type { Shape } from '../merging/shape';
import type { Table } from './table';

/** When data was loaded, and whether it has been invalidated since. */
export interface Freshness {
  /** In ms since 1970. */
  loadedAt: number;
  /** The data counts as stale, however recently it was loaded. */
  isInvalidated?: true;
}

/** The load state of a list, or of a record with one particular query. */
export interface Loadable extends Partial<Freshness> {
  /** Why the latest load failed. */
  failure?: Failure;
  /** The message that can take the place of the failure's own. */
  code?: MessageCode;
  /**
   * The keys that its replies have contained. If a later reply lacks one of these keys, the server has cleared the
   * value. A missing key that is not listed here is kept, since it came from another source.
   */
  shape?: Shape;
}

/** The state of a single load, which is a request for one record and not for a list. */
export interface RecordLoad extends Loadable {
  /**
   * The record has changed since this load, through a source that may be incomplete, such as a list's row or a push. A
   * save that needs the complete record loads it again first.
   */
  isOvertaken?: true;
}

/** A record as the server has confirmed it. */
export interface StoredRecord {
  key: string;
  value?: Fields;
  /** The state of each way in which the record has been loaded on its own, by the target's `view` (query and alias). */
  loads?: Record<string, RecordLoad>;
  /**
   * The keys that pushes and writes have stored since the last single load. The next single load clears any of them
   * that its reply lacks.
   */
  told?: Shape;
  /** The paths at which `value` holds what we sent, because no reply has yet shown what the server really saved. */
  presumed?: readonly Path[];
  /** The server's spelling of the keys that the dialect's casing would get wrong. */
  spelling?: Spelling;
  etag?: string;
  /** The record has been deleted. This item stays in the table, so that the record is not fetched again. */
  deleted?: true;
  /** The parent's key, for a flat entity. It is `null` if the record was moved out of its parent and now has none. */
  parent?: string | null;
  /** The record's first id, from when it was an optimistic row or before a rename. It keeps the React key stable. */
  rowKey?: Id;
}

/** A page after the first: its query, or the link to it. */
export type PageRef = Query | string;

/** A list's rows, and its place among the server's pages. */
export interface Paging {
  ids: readonly Id[];
  /** How each loaded page after the first was asked for. */
  pages: readonly PageRef[];
  next: PageRef | null;
  total: number | null;
  /** For a list with `page`, if it is known. */
  pageCount?: number;
  /** The largest number of rows that any page has had. */
  pageSize: number;
  /** How many ids at the end of `ids` were added on the client, and have not yet appeared in a page. */
  appended: number;
  /**
   * How many rows were inserted and removed since the last page was loaded. Each shifts the server's page boundaries.
   */
  inserted: number;
  removed: number;
  /**
   * A delete may have shifted an unseen row onto a page that was already read. Reloading all pages clears this flag.
   */
  shifted?: true;
  /** The rows came from `initialData` without paging details, so `more` has to request the first page too. */
  isNextUnknown?: true;
  /** The server's replies do not name the next page, so Reflorp works out the page numbers itself. */
  isGuessed?: true;
}

/** A list. */
export interface StoredList extends Loadable {
  key: string;
  paging?: Paging;
}

/** The unsaved edits of a record, and how its latest write failed. */
export interface StoredDraft {
  key: string;
  edits: readonly Edit[];
  refusal?: Refusal;
  /** The paths that have had a schema error. They are validated again each time they change. */
  watched?: readonly string[];
  /** The schema's current errors for the `watched` paths. */
  issues?: FieldErrors;
  /** The latest save was not sent because of invalid fields. The current field errors are reported as its failure. */
  isBlocked?: true;
  /** Edits that were sent but not yet verified. The next read of the record shows whether the server ignored them. */
  checks?: readonly Check[];
  /** Under a version lock, the record's version at the first edit. */
  version?: unknown;
}

/** The row that an optimistic create shows. */
export interface OptimisticRow {
  key: string;
  id: Id;
  value: Fields;
  lists: readonly string[];
  draftKey: string;
  /** It shows at the start of its lists. */
  isFirst?: boolean;
}

/** A write that the server has not answered. */
export interface Write {
  stamp: number;
  kind: 'create' | 'update' | 'del' | 'call';
  edits: readonly Edit[];
  optimistic: boolean;
  row?: OptimisticRow;
  /** The whole draft was reset after this create started, so what the user types now is for another new record. */
  isReset?: true;
  /** The outbox has the write, and sends it when it can. Nothing in the core waits for it. */
  queued?: true;
}

/** One record's pending writes, in order. */
export interface StoredWrites {
  key: string;
  queue: readonly Write[];
}

/** Points from another id, such as `me` or an id from before a rename, to the record. */
export interface Alias {
  key: string;
  /** The record's key and id. */
  to: string;
  id: Id;
  /** The alias was the record's id until a save changed it, so the server no longer knows this id. */
  isFormer?: true;
}

/** The slice's tables. */
export interface Tables {
  records: StoredRecord;
  lists: StoredList;
  drafts: StoredDraft;
  writes: StoredWrites;
  aliases: Alias;
}

/** All that is known of one backend. */
export type Backend = { [Name in keyof Tables]: Table<Tables[Name]> };

/** The state that `reducer` keeps. The top-level tables belong to the backend that is on screen. */
export type Slice = Backend & {
  version: 2;
  /**
   * A new object each time the slice starts afresh, which is how the client notices a logout. Redux DevTools also
   * starts afresh, but replays the actions, and a session's first one sets `hasStarted`.
   */
  session: { live: object; problem?: string; hasStarted?: true };
  /** The other backends, by their `baseUrl`. */
  aside?: Record<string, Backend>;
};

/** The tables' names. */
export const TABLES = ['lists', 'records', 'drafts', 'writes', 'aliases'] as const;

/** Whether data has been loaded, and not invalidated since. */
export const isFresh = ({ loadedAt, isInvalidated }: Loadable): boolean =>
  loadedAt !== undefined && !isInvalidated;

// A JSON round trip loses object identity, so only a slice made by this reducer refers to this exact object.
const LIVE = {};

/** Whether the reducer made this slice, as opposed to a stored copy having been put in its place. */
export const isLive = (slice: unknown): slice is Slice =>
  (slice as Partial<Slice> | null)?.session?.live === LIVE;

/** A slice with nothing in it. */
export const emptySlice = (): Slice => ({
  version: 2,
  session: { live: LIVE },
  records: [],
  lists: [],
  drafts: [],
  writes: [],
  aliases: [],
});
