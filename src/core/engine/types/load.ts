// A load that is under way, and the newer changes that it collects while it waits for its reply.
import type { Refusal } from '../../entities/failure';
import type { Target } from '../../entities/target';
import type { Cause } from '../../http/connection';
import type { ParsedPage } from '../../http/pages';
import type { Send } from '../../http/transport';
import type { Fact, IdChange, Insertion, Loaded, Move } from '../../slice/actions';
import type { PageRef } from '../../slice/slice';

/** What a reply or a push has changed. */
export interface ServerChange {
  facts?: readonly Fact[];
  deleted?: readonly string[];
  insertion?: Insertion;
  moves?: readonly Move[];
  idChange?: IdChange;
  /** A whole list. A parent's reply can bring one too. */
  list?: Pick<Loaded, 'key' | 'paging'>;
}

/** One reading of a record, or of a list's pages. */
export interface Attempt {
  readonly stamp: number;
  /** The changes stored since the attempt started. They are newer than its reply, and are applied on top of it. */
  readonly newer: (ServerChange & { stamp: number })[];
}

/** A load, running or waiting for its turn. */
export interface Load {
  /** What is being loaded. It is replaced when the record's id changes. */
  target: Target;
  readonly cause: Cause;
  readonly more: boolean;
  /** The record was marked as deleted when the load was requested. A successful reply restores it. */
  readonly revives: boolean;
  readonly send: Send | undefined;
  readonly controller: AbortController;
  /** Resolves when the load ends, with the refusal if it failed. */
  readonly done: Promise<Refusal | undefined>;
  /** Set if the list is stale only because these records were updated, so that reading a few pages may be enough. */
  updated?: Set<string>;
  /** Absent while the load waits for its turn. */
  attempt?: Attempt;
  /** Whether something other than a mounted entry waits for it. */
  isAwaited: boolean;
  /** A background load that the app did not ask for. It does not set `refreshing`, and its failure is not shown. */
  isQuiet: boolean;
}

/** What reading pages needs of a load. */
export interface Pager {
  /** Whether the pages are being read for a second time, since a row may have slipped between two of them. */
  isRepeated: boolean;
  getPage: (page: PageRef | undefined) => Promise<ParsedPage>;
  /** Counts the creates that the stored list lacks, because they are under way or were confirmed during this read. */
  countCreates: () => number;
}

/** A reply, and how much of its list it has read. */
export interface PagesRead {
  reply: Loaded;
  /**
   * `all`: every page was read. `next`: pages were only added to those already loaded. `some`: a few pages were read,
   * and showed that the list's rows are unchanged.
   */
  extent: 'all' | 'next' | 'some';
  /**
   * Whether a row may have been inserted while pages were read in parallel, which can make the read miss another row.
   */
  isTorn?: boolean;
}

/** Reads the pages that a load needs, if any. */
export type ReadPages = (pager: Pager) => Promise<PagesRead | undefined>;
