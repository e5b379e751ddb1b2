// Everything that can happen to the slice.
import type { Check } from '../edits/checks';
import type { Edit } from '../edits/edits';
import type { Shape } from '../edits/shape';
import type { Failure, Refusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Spelling } from '../entities/spelling';
import type { FieldErrors, Moves } from '../paths/errors';
import type { Fields } from '../paths/json';
import type { Path } from '../paths/path';
import type { Alias, Freshness, Paging, Slice, Write } from './slice';

/** A record on its way into the store. */
export interface IncomingRecord {
  key: string;
  value: Fields;
  etag?: string;
  spelling?: Spelling;
  parent?: string;
}

/** Where a record comes from. `store/sources.ts` says what follows from that. */
export type Source =
  /** A single load. */
  | { kind: 'load'; view: string }
  /** A list, with the keys that its rows had brought before. */
  | { kind: 'row'; shape?: Shape }
  /** A push, or an action's reply. */
  | { kind: 'push' }
  /**
   * A save. `sent` names the fields that went out whole, and `presumed` is where the reply did not show them.
   * It `isUnclear` if the rest of the reply may not be what the server has now.
   */
  | { kind: 'write'; sent: readonly string[]; presumed: readonly Path[]; isUnclear: boolean };

/** A record, and who says so. */
export interface Fact {
  record: IncomingRecord;
  source: Source;
}

/** A new record's id, and the lists that it joins. */
export interface Insertion {
  id: Id;
  lists: readonly string[];
  /** It joins their start. */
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
  /** The list that has told of it, and so has it, as a project's may have its subprojects' rows. */
  listedIn?: string;
}

/** What a load or `initialData` has brought. */
export interface Loaded {
  key: string;
  source: Source;
  records: readonly IncomingRecord[];
  /** What has been stored of these records since the load started, in order. */
  newer?: readonly Fact[];
  paging?: Paging;
  freshness?: Freshness;
  /** The record may not be spelt as on the server, so nothing that goes out whole can rest on it. */
  isUnclear?: boolean;
}

/** What `Hydrate` adds. */
export interface Hydrated {
  /** What may be older than the store's, and only fills its gaps. */
  under: readonly Loaded[];
  over: readonly Loaded[];
  aliases: readonly Alias[];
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

/** A write that the server has confirmed. */
export interface Confirmed {
  key: string;
  stamp: number;
  fact?: Fact;
  insertion?: Insertion;
  checks?: readonly Check[];
}

/** Each action's payload. */
export interface Payloads {
  loaded: Loaded;
  loadFailed: { key: string; view: string; failure: Failure };
  initialDataAdded: readonly Loaded[];
  hydrated: Hydrated;
  received: { fact: Fact; insertion?: Insertion };
  moved: readonly Move[];
  /** `keys` are the descendants of a deleted record that is back. */
  revived: { key: string; keys: readonly string[]; insertion?: Insertion };
  /** `keys` are the record's and its descendants'. */
  idChanged: IdChange & { keys: readonly string[]; idField: string; isFormer: boolean };
  invalidated: readonly string[];
  shifted: string;
  edited: Edited;
  draftReset: { key: string; path: Path; before?: number };
  draftRefused: { key: string; refusal: Refusal };
  draftChecked: { key: string; issues: FieldErrors; isBlocked?: true };
  secretsDropped: string;
  failureDropped: { key: string; failure: Failure };
  writeStarted: { key: string; write: Write };
  writeRevised: { key: string; stamp: number; edits: readonly Edit[] };
  writeConfirmed: Confirmed;
  writeFailed: { key: string; stamp: number; refusal: Refusal };
  /** `keys` are the record's and its descendants'. With `stamp`, the user's own write did it. */
  deleted: Removal & { keys: readonly string[]; stamp?: number };
  collected: readonly string[];
  restored: Slice;
  switched: { from: string; to: string };
  reset: null;
}

/** One of the slice's actions. */
// Not an interface, which Redux's `UnknownAction` would not take.
export type Action<Name extends keyof Payloads = keyof Payloads> = {
  type: `reflorp/${Name}`;
  payload: Payloads[Name];
  meta?: {
    /** The `baseUrl` of the backend that it is about, if that is not the one on screen. */
    aside?: string;
    /** It is the first of its session. */
    isFirst?: boolean;
  };
};

/** Makes an action. */
export const action = <Name extends keyof Payloads>(name: Name, payload: Payloads[Name]): Action<Name> => ({
  type: `reflorp/${name}`,
  payload,
});
