// The few places at which a feature attaches to the core. They are not exported, so they can still change.
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import type { Send } from '../http/transport';
import type { StoredRecord } from '../store/slice';
import type { Load, Pager, PagesRead } from './types/load';
import type { Reader } from './types/reader';

/** What a feature does for one mounted entry. */
export interface Follower {
  /** Something that the entry shows may have changed, or the entry has moved to another id. */
  notice?(): void;
  /** The entry has unmounted. It may mount again at once, as under StrictMode. */
  stop(): void;
  /** The entry has not mounted again. */
  end?(): void;
}

/** A write that the server has confirmed. */
export interface Written {
  target: Target;
  send: Send | undefined;
  /** The record as it was stored before the reply, and as it is after. */
  before: Partial<StoredRecord> | undefined;
  after: Partial<StoredRecord>;
}

/** A feature's hooks for one engine. `Owner` is the live entry behind a reader. */
export interface Hooks<Owner> {
  /** Hears that an entry has mounted. */
  follow?(reader: Reader, owner: Owner): Follower | undefined;
  /** Wraps the reading of a list's pages. `next` reads them in the ordinary way. */
  readPages?(
    load: Load,
    pager: Pager,
    next: (pager: Pager) => Promise<PagesRead | undefined>,
  ): Promise<PagesRead | undefined>;
  /** Hears that a load has ended, and why it failed if it did. */
  afterLoad?(target: Target, refusal: Refusal | undefined): void;
  /** Hears of each confirmed write, right after the store. */
  afterWrite?(written: Written): void;
}
