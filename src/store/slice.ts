// The slice's format. Users store it, so a change here needs a new version and a migration in stored/.
import type { Check } from '../edits/checks';
import type { Edit } from '../edits/edits';
import type { Shape } from '../edits/shape';
import type { Failure, Refusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Spelling } from '../entities/spelling';
import type { Query } from '../entities/urls/query';
import type { FieldErrors } from '../paths/errors';
import type { Fields } from '../paths/json';
import type { Path } from '../paths/path';
import type { Table } from './table';

/** How young a load's data is. */
export interface Freshness {
  /** In ms since 1970. */
  loadedAt: number;
  /** It is stale, however young. */
  isInvalidated?: true;
}

/** One way of loading data: a list, or a record with one query. */
export interface Loadable extends Partial<Freshness> {
  /** Why the latest load failed. */
  failure?: Failure;
  /** The keys that it has brought. Where it now lacks one of them, the server has cleared that. */
  shape?: Shape;
}

/** A record's single load. */
export interface RecordLoad extends Loadable {
  /** Something that may show only part of the record has changed it since. */
  isOvertaken?: true;
}

/** A record as the server has confirmed it. */
export interface StoredRecord {
  key: string;
  value?: Fields;
  /** Its single loads, by their target's `view`. */
  loads?: Record<string, RecordLoad>;
  /** The keys that pushes and writes have brought since the last single load. */
  told?: Shape;
  /** Where `value` has what we sent, and no read has shown what the server made of it. */
  presumed?: readonly Path[];
  /** The keys that the server spells otherwise than the dialect would. */
  spelling?: Spelling;
  etag?: string;
  /** It stays as this mark, so that it is not fetched again. */
  deleted?: true;
  /** The parent's key, for a flat entity. It is `null` once the record has left its parent for none. */
  parent?: string | null;
  /** The id that it first had, as an optimistic row or before a rename. */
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
  /** The most rows that a page has brought. */
  pageSize: number;
  /** How many of the last ids were created here, and not brought by a page. */
  appended: number;
  /** How many rows were created, and how many deleted, since the last page: each shifts the server's pages. */
  inserted: number;
  removed: number;
  /** A delete may have moved a row from one of its pages to an earlier one, unseen. A load of all of them ends this. */
  shifted?: true;
  /** Its rows came as bare `initialData`, so `more` has to ask the server for the first page too. */
  isNextUnknown?: true;
  /** The server does not say how its pages go on, so their numbers are our guess. */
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
  /** The paths that have shown a schema's error, and are checked again as they change. */
  watched?: readonly string[];
  /** What the schema has against them now. */
  issues?: FieldErrors;
  /** The latest save was not sent because of its fields, so their errors count as its failure. */
  isBlocked?: true;
  /** The saved edits that the next read will judge. */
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
  /** The whole draft has been reset since, so what is typed now is another record. */
  isReset?: true;
}

/** One record's pending writes, in order. */
export interface StoredWrites {
  key: string;
  queue: readonly Write[];
}

/** An id that is not a record's own, and leads to it. */
export interface Alias {
  key: string;
  /** The record's key and id. */
  to: string;
  id: Id;
  /** It was the record's id before a save, so the server no longer knows it. */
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

/** The state that `reducer` keeps. Its own tables are those of the backend on screen. */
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

/** Whether it has been loaded, and not invalidated since. */
export const isFresh = ({ loadedAt, isInvalidated }: Loadable): boolean =>
  loadedAt !== undefined && !isInvalidated;

// JSON keeps values and loses identity, so only a slice made by this reducer points at this very object.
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
