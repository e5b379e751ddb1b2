// A load that is under way, and what it hears of newer data meanwhile.
import type { Refusal } from '../../entities/failure';
import type { Target } from '../../entities/target';
import type { Cause } from '../../http/connection';
import type { ParsedPage } from '../../http/pages';
import type { Send } from '../../http/transport';
import type { Fact, IdChange, Insertion, Loaded, Move } from '../../store/actions';
import type { PageRef } from '../../store/slice';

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
  /** What has been stored since it started, and is newer than its reply will be. */
  readonly newer: (ServerChange & { stamp: number })[];
}

/** A load, running or waiting for its turn. */
export interface Load {
  /** It follows a change of id. */
  target: Target;
  readonly cause: Cause;
  readonly more: boolean;
  /** Its record was deleted when it was asked for, and a reply brings that back. */
  readonly revives: boolean;
  readonly send: Send | undefined;
  readonly controller: AbortController;
  /** Gives why it failed, if it did. */
  readonly done: Promise<Refusal | undefined>;
  /** The ids of the records whose updates alone have made its list stale, while single pages may settle that. */
  updated?: Set<string>;
  /** Absent while it waits. */
  attempt?: Attempt;
  /** Whether something other than a mounted entry waits for it. */
  isAwaited: boolean;
  /** The app has not asked for it, so neither `refreshing` nor a failure tells of it. */
  isQuiet: boolean;
}

/** What reading pages needs of a load. */
export interface Pager {
  /** Whether the pages are being read for a second time, since a row may have slipped between two of them. */
  isRepeated: boolean;
  getPage: (page: PageRef | undefined) => Promise<ParsedPage>;
  /** The creates that the stored list does not know of, since they are under way or were confirmed during this read. */
  countCreates: () => number;
}

/** A reply, and how much of its list it has read. */
export interface PagesRead {
  reply: Loaded;
  /** `next`: it has only added to the pages that were there. `some`: it has found them unchanged, by a few. */
  extent: 'all' | 'next' | 'some';
  /** Whether a row may have come between pages that were read side by side. That pushes another past them, unseen. */
  isTorn?: boolean;
}
