// The points at which a feature attaches to the core. They are not part of the public API, so they can still change.
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import type { Send } from '../http/transport';
import type { StoredRecord, Write } from '../slice/slice';
import type { Entry } from './types/entry';
import type { Load, Pager, PagesRead } from './types/load';
import type { Reader } from './types/reader';
import type { AtFront, Commit, SavingBy } from './types/write';

/** What a feature does for one mounted entry. */
export interface Follower {
  /** Something that the entry shows may have changed, or the entry has moved to another id. */
  notice?(): void;
  /** The entry has unmounted. It may mount again at once, as under StrictMode. */
  stop(): void;
  /** The entry has unmounted for good: it did not mount again after `stop`. */
  end?(): void;
}

/** A write that the server has confirmed. */
export interface Written {
  target: Target;
  send: Send | undefined;
  /** The write as it was queued. */
  write: Write;
  /** The record as it was stored before the reply, and as it is after. */
  before: Partial<StoredRecord> | undefined;
  after: Partial<StoredRecord>;
}

/** A feature's hooks for one engine. `Owner` is the live entry behind a reader. */
export interface Hooks<Owner> {
  /** Called when an entry has mounted. */
  follow?(reader: Reader, owner: Owner): Follower | undefined;
  /**
   * Brings what is kept of a target outside the store. It is called when an entry starts, and without an entry before
   * a load's failure is reported. The promise resolves once the data is in the store, and to true if the failure is void.
   */
  recall?(target: Target, entry?: Entry): Promise<unknown> | undefined;
  /** Wraps the reading of a list's pages. `next` reads them in the ordinary way. */
  readPages?(
    load: Load,
    pager: Pager,
    next: (pager: Pager) => Promise<PagesRead | undefined>,
  ): Promise<PagesRead | undefined>;
  /** Called when a load has ended, with the refusal if it failed. */
  afterLoad?(target: Target, refusal: Refusal | undefined): void;
  /** Takes over a write whose turn has come. `send` sends it in the ordinary way. Only one plugin may have this hook. */
  takeWrite?<T>(
    turn: Owner & AtFront,
    write: Write,
    send: (saving?: SavingBy<Owner>) => Promise<Commit<T>>,
    saving?: SavingBy<Owner>,
  ): Promise<Commit<T>>;
  /** Called for each confirmed write, right after the store has been updated. */
  afterWrite?(written: Written): void;
}
