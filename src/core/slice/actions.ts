// Everything that can happen to the slice.
import type { Failure, Refusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Spelling } from '../entities/spelling';
import type { FieldErrors, Moves } from '../json/errors';
import type { Fields } from '../json/json';
import type { Path } from '../json/path';
import type { Check } from '../merging/checks';
import type { Edit } from '../merging/edits';
import type { Shape } from '../merging/shape';
import type { Freshness, Paging, Slice, Tables, Write } from './slice';

/** A record on its way into the store. */
export interface IncomingRecord {
  key: string;
  value: Fields;
  etag?: string;
  spelling?: Spelling;
  parent?: string;
}

/** Where a record comes from. `records/sources.ts` defines what each source may change. */
export type Source =
  /** A load of this one record. */
  | { kind: 'load'; view: string }
  /** A row of a list. `shape` has the keys that the list's rows have had before. */
  | { kind: 'row'; shape?: Shape }
  /** A push, or an action's reply. */
  | { kind: 'push' }
  /**
   * A save. `sent` names the top-level fields that were sent, and `presumed` the sent paths that the reply omits.
   * `isUnclear` is set if the rest of the reply may differ from what the server has now.
   */
  | { kind: 'write'; sent: readonly string[]; presumed: readonly Path[]; isUnclear: boolean };

/** Data for one record, together with its source. */
export interface Fact {
  record: IncomingRecord;
  source: Source;
}

/** A new record's id, and the lists that it joins. */
export interface Insertion {
  id: Id;
  lists: readonly string[];
  /** The record goes at the start of the lists. */
  isFirst?: boolean;
}

/** A record's key before and after it has got another id. */
export interface IdChange {
  from: string;
  to: string;
  id: Id;
}

/** A deleted record's key, and the unfiltered lists that counted it. */
export interface Removal {
  key: string;
  lists: readonly string[];
}

/** A record that has gone to another parent, or to none. */
export interface Move {
  key: string;
  id: Id;
  parent: string | null;
  parentEntity: string;
  isFirst?: boolean;
  /**
   * The list whose reply revealed the move. It keeps the record: a project's list may include its subprojects' rows.
   */
  listedIn?: string;
}

/** The data from a load or from `initialData`. */
export interface Loaded {
  key: string;
  source: Source;
  records: readonly IncomingRecord[];
  /** The data stored for these records since the load started, in order. It is applied again on top of `records`. */
  newer?: readonly Fact[];
  paging?: Paging;
  freshness?: Freshness;
  /**
   * The keys may be spelt differently on the server, so a save that sends whole values has to load the record first.
   */
  isUnclear?: boolean;
}

/** A change that the user made to a draft. */
export interface Edited {
  key: string;
  edits: readonly Edit[];
  /** In create mode, what the draft starts from. */
  defaults?: Fields;
  moves?: Moves;
  /** The field of a version lock. */
  versionField?: string;
}

/** Names a pending write: by the key of its queue, and by its stamp. */
export interface WriteName {
  key: string;
  stamp: number;
}

/** A write that the server has confirmed. */
export interface Confirmed extends WriteName {
  fact?: Fact;
  insertion?: Insertion;
  /** The checks that no read has answered yet. */
  checks?: readonly Check[];
}

/** Each action's payload. */
export interface Payloads {
  loaded: Loaded;
  loadFailed: { key: string; view: string; refusal: Refusal };
  initialDataAdded: readonly Loaded[];

  received: { fact: Fact; insertion?: Insertion };
  moved: readonly Move[];
  /** A deleted record exists again. `keys` are the keys of its descendants. */
  revived: { key: string; keys: readonly string[]; insertion?: Insertion };
  /** `keys` are the keys of the record and of its descendants. */
  idChanged: IdChange & { keys: readonly string[]; idField: string; isFormer: boolean };
  invalidated: readonly string[];
  shifted: string;
  edited: Edited;
  draftReset: { key: string; path: Path; before?: number; except?: readonly Edit[] };
  draftRefused: { key: string; refusal: Refusal };
  draftChecked: { key: string; issues: FieldErrors; isBlocked?: true };
  secretsDropped: string;
  failureDropped: { key: string; failure: Failure };
  writeStarted: { key: string; write: Write };
  writeRevised: WriteName & { edits: readonly Edit[] };
  writeConfirmed: Confirmed;
  writeFailed: WriteName & { refusal: Refusal };
  /** `keys` are the keys of the record and of its descendants. `stamp` is set if the user's own write deleted it. */
  deleted: Removal & { keys: readonly string[]; stamp?: number };
  collected: readonly string[];
  /** What `changeSlice` has worked out: an item for each key, or none to remove the key. */
  itemsPut: readonly [table: keyof Tables, key: string, item?: Tables[keyof Tables]][];
  restored: Slice;
  switched: { from: string; to: string };
  reset: null;
}

/** One of the slice's actions. */
// This is a type alias because an interface is not assignable to Redux's `UnknownAction`.
export type Action<Name extends keyof Payloads = keyof Payloads> = {
  type: `reflorp/${Name}`;
  payload: Payloads[Name];
  meta?: {
    /** The `baseUrl` of the action's backend, if that backend is not on screen. */
    aside?: string;
    /** This is the first action of its session. */
    isFirst?: boolean;
  };
};

/** Makes an action. */
export const action = <Name extends keyof Payloads>(name: Name, payload: Payloads[Name]): Action<Name> => ({
  type: `reflorp/${name}`,
  payload,
});
