// Everything that can happen to the slice.
import type { Failure, Refusal } from '../entities/failure';
import type { Id } from '../entities/keys';
import type { Edit } from '../paths/edits';
import type { Moves } from '../paths/errors';
import type { Fields } from '../paths/json';
import type { Path } from '../paths/path';
import type { Freshness, Paging, Slice, Write } from './slice';

/** A record on its way into the store. */
export interface IncomingRecord {
  key: string;
  value: Fields;
  /** Set for a single load's record, which replaces the stored one. Any other is merged into it. */
  freshness?: Freshness;
  etag?: string;
  parent?: string;
}

/** A new record's id, and the lists that it joins. */
export interface Insertion {
  id: Id;
  lists: readonly string[];
}

/** What a load or `initialData` has brought. */
export interface Loaded {
  key: string;
  records: readonly IncomingRecord[];
  paging?: Paging;
  freshness?: Freshness;
}

/** A change that the user made to a draft. */
export interface Edited {
  key: string;
  edits: readonly Edit[];
  /** In create mode, what the draft starts from. */
  defaults?: Fields;
  moves?: Moves;
}

/** A write that the server has confirmed. */
export interface Confirmed {
  key: string;
  stamp: number;
  record?: IncomingRecord;
  insertion?: Insertion;
}

/** Each action's payload. */
export interface Payloads {
  loaded: Loaded;
  loadFailed: { key: string; failure: Failure };
  initialDataAdded: readonly Loaded[];
  received: { record: IncomingRecord; insertion?: Insertion };
  invalidated: readonly string[];
  shifted: string;
  edited: Edited;
  draftReset: { key: string; path: Path; before?: number };
  draftRefused: { key: string; refusal: Refusal };
  draftChecked: { key: string; refusal: Refusal };
  writeStarted: { key: string; write: Write };
  writeConfirmed: Confirmed;
  writeFailed: { key: string; stamp: number; refusal: Refusal };
  /** `keys` are the record's and its descendants'. With `stamp`, the user's own write did it. */
  deleted: { key: string; keys: readonly string[]; stamp?: number };
  collected: readonly string[];
  restored: Slice;
  reset: null;
}

/** One of the slice's actions. */
// Not an interface, which Redux's `UnknownAction` would not take.
export type Action<Name extends keyof Payloads = keyof Payloads> = {
  type: `reflorp/${Name}`;
  payload: Payloads[Name];
};

/** Makes an action. */
export const action = <Name extends keyof Payloads>(name: Name, payload: Payloads[Name]): Action<Name> => ({
  type: `reflorp/${name}`,
  payload,
});
