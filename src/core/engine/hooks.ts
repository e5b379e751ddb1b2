// The points at which features and plugins attach to the core. They are not part of the public API.
import type { Refusal } from '../entities/failure';
import type { Target } from '../entities/target';
import type { Cause, RenewLogin, Trace } from '../http/connection';
import type { Send } from '../http/transport';
import type { Edit } from '../merging/edits';
import type { StoredRecord, Write } from '../slice/slice';
import { type Editor, type Engine, perEngine } from './engine';
import type { Entry } from './types/entry';
import type { Load, Pager, PagesRead, ReadPages } from './types/load';
import type { Reader } from './types/reader';
import type { Commit, WriteTurn } from './types/write';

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
  readonly target: Target;
  readonly send: Send | undefined;
  /** The write as it was queued. It is absent for another tab's write. */
  readonly write?: Write;
  /** The cause for whatever is loaded because of it. */
  readonly cause: Cause;
  /** The record as it was stored before the reply, and as it is after. */
  readonly before: Partial<StoredRecord> | undefined;
  readonly after: Partial<StoredRecord>;
}

/** Why a request was not made. */
export type SkipReason = 'fresh' | 'shared' | 'idle' | 'deleted' | 'unchanged';

/** What a feature or a plugin does for one engine. Of several `around` hooks, the first is the outermost. */
export interface Hooks {
  /** Follows an entry that has mounted. `editor` always has the entry's latest options. */
  follow?(reader: Reader, editor: Editor): Follower | undefined;
  /** An entry is about to load, or has started without `load`. */
  onEntryStart?(target: Target, entry: Entry): void;
  /** Wraps the reading of a list's pages. `next` reads them in the ordinary way. */
  aroundPages?(load: Readonly<Load>, pager: Pager, next: ReadPages): Promise<PagesRead | undefined>;
  /** A load has failed. The failure shows once the promise has resolved, and not at all if that gives `handled`. */
  onLoadFailure?(target: Target): Promise<'handled' | void> | undefined;
  /** A load has ended, with the refusal if it failed. `sentAt` is the stamp of its request, if that has got a reply. */
  afterLoad?(target: Target, refusal: Refusal | undefined, sentAt?: number): void;
  /** Wraps the sending of a write whose turn has come. `next` sends it in the ordinary way. */
  aroundWrite?<T>(turn: WriteTurn, next: (turn: WriteTurn) => Promise<Commit<T>>): Promise<Commit<T>>;
  /** The server has confirmed a write, and the store has its result. */
  afterWrite?(written: Written): void;
  /** The user has edited or reset a draft, which had the edits `before`. */
  afterEdit?(key: string, before: readonly Edit[]): void;
  /** The edits in a draft that the user has saved, and that have come back unsent. Only the user may drop those. */
  returnedEdits?(key: string): readonly Edit[] | undefined;
  /** The app has called `client.invalidate`, for a target or for everything. */
  afterInvalidate?(target: Target | undefined): void;
  /** Whether no autosave may go out for now. The entries have to be notified when that ends. */
  holdsAutosave?(): boolean;
  /** Takes the place of calling `onUnauthorized`, unless it returns nothing. */
  renewLogin?: RenewLogin;
  /** Follows the requests of a load or a write that has got its connection. */
  trace?: (target: Target, cause: Cause) => Trace;
  /** A request was not made. */
  onSkip?(target: Target, reason: SkipReason): void;
}

/** Starts a feature for an engine. The feature keeps its state in this function's closure. */
export type Feature = (engine: Engine) => Hooks;

const attachedOf = perEngine('hooks', () => new Set<Hooks>());

/** An engine's hooks: those of the features, and then those of the plugins in their order. */
export const hooksOf = (engine: Engine): Hooks[] => [...attachedOf(engine)];

/** Puts hooks behind all others, also if they are attached already. Returns the function that takes them out. */
export function addHooks(engine: Engine, hooks: Hooks): () => void {
  const attached = attachedOf(engine);
  attached.delete(hooks);
  attached.add(hooks);
  return () => attached.delete(hooks);
}

/** Says why a request was not made. */
export function noteSkipped(engine: Engine, target: Target, reason: SkipReason): void {
  for (const hooks of hooksOf(engine)) hooks.onSkip?.(target, reason);
}

/** Wraps a step in each of the hooks that `wrap` calls. A hook that gives nothing leaves the step as it is. */
export function throughHooks<In, Out>(
  engine: Engine,
  step: (input: In) => Out,
  wrap: (hooks: Hooks, input: In, next: (input: In) => Out) => Out | undefined,
): (input: In) => Out {
  return hooksOf(engine).reduceRight(
    (next, hooks) => (input) => wrap(hooks, input, next) ?? next(input),
    step,
  );
}
