// A write as it is on disk. It is part of the format of `persist/storage/format.ts`, and under the same promise. It
// holds what the user meant, and no request: URLs and headers are made at each try.
import { type Refusal, fail } from '../../core/entities/failure';
import { type Id, isTemporary } from '../../core/entities/keys';
import { type Fields, isArray, isObject, own } from '../../core/json/json';
import { applyEdits } from '../../core/merging/edits';
import type { Write } from '../../core/slice/slice';
import { isEdit, isRefusal } from '../../core/slice/stored/soundness';
import type { StoredEdit, StoredTarget } from '../../persist/interface';

/** Says that a page is sending a write. */
export interface Claim {
  tab: string;
  page: string;
  /** Names this one try. */
  token: string;
  at: number;
}

/** What was known of a create's list before the create left, so that a new row can be told from an old row. */
export interface KnownBefore {
  /** The ids of the rows that looked like the new record already. */
  twins: readonly Id[];
  /** How many of the list's first rows were known, or `null` if all were. */
  count: number | null;
  total: number | null;
}

/** A write in the outbox. Times are in ms since 1970. */
export interface StoredWrite {
  id: string;
  /** Writes go out by this number, the lowest first. */
  order: number;
  /** The tab that has saved it, and the app's `version` there. */
  tab: string;
  version: string;
  kind: 'create' | 'update' | 'del';
  target: StoredTarget;
  /** The temporary id of a create's row. */
  rowId?: string;
  /** The record without the edits, as the user last saw it. */
  record: Fields;
  /** What the user has typed. */
  edits: readonly StoredEdit[];
  /** What is sent for that, after the schema has run. For a create, these are all of its fields. */
  sent: readonly StoredEdit[];
  status: 'waiting' | 'unknown' | 'conflict' | 'refused';
  refusal?: Refusal;
  claim?: Claim;
  /** An ordinary online save is sending this create. It is on disk only in case its page dies before the reply. */
  isDirect?: true;
  /** When it first left without getting a clear answer. The server may have it. */
  sentAt?: number;
  /** The user has decided to send this create again, although the server may have it. */
  mayResend?: true;
  /** A create's idempotency key. */
  key?: string;
  seen?: KnownBefore;
  /** How often it has failed while reads were working. */
  failures?: number;
  /** It is not tried before this time, or before `pause` ms have passed, whichever is sooner. */
  notBefore?: number;
  pause?: number;
  /** Each edit says whether it was typed over a waiting write. The first release of this format did not note that. */
  notesOver?: true;
  /** The latest write of the same record that has been sent before it. */
  earlier?: EarlierWrite;
}

/** What a read that lags behind a write may still show. */
export interface EarlierWrite {
  at: number;
  /** The values that the write has replaced. A create has none: the read may not find the record at all. */
  replaced?: Fields;
}

/** The id that a queued create has got. It is stored under the temporary id, which tabs and URLs may still use. */
export interface StoredId {
  entity: string;
  realId: Id;
  at: number;
}

const areEdits = (edits: unknown): boolean => isArray(edits) && edits.every(isEdit);

const isTarget = (target: unknown): boolean =>
  isObject(target) && typeof target.entity === 'string' && (!target.parent || isTarget(target.parent));

/** Whether a stored value is a sound write. */
export const isStoredWrite = (row: unknown): row is StoredWrite =>
  isObject(row) &&
  typeof row.id === 'string' &&
  typeof row.order === 'number' &&
  (row.kind === 'create' ? isTemporary(row.rowId) : row.kind === 'update' || row.kind === 'del') &&
  ['waiting', 'unknown', 'conflict', 'refused'].includes(row.status as string) &&
  isTarget(row.target) &&
  isObject(row.record) &&
  areEdits(row.edits) &&
  areEdits(row.sent) &&
  (!row.refusal || isRefusal(row.refusal)) &&
  (!row.seen || isArray(own(row.seen, 'twins')));

/** Whether a stored value is a sound id. */
export const isStoredId = (row: unknown): row is StoredId => /string|number/.test(typeof own(row, 'realId'));

/** Whether a write's edits are back in a draft, for the user to settle. */
export const isGivenBack = ({ status }: StoredWrite): boolean =>
  status === 'refused' || status === 'conflict';

/** Whether a write stands before the later writes of its record. A delete that was given back has no draft to hold. */
export const holdsRecord = (stored: StoredWrite): boolean => stored.kind !== 'del' || !isGivenBack(stored);

/** Whether the user has to know of a write. An ordinary online create is no business of the outbox's. */
export const isQueued = ({ isDirect, status }: StoredWrite): boolean => !isDirect || status !== 'waiting';

/** A write that goes no further without the user. A create that the server may have is never called refused. */
export const refusedWrite = (stored: StoredWrite, refusal: Refusal): StoredWrite => ({
  ...stored,
  status: stored.kind === 'create' && stored.sentAt !== undefined && !stored.key ? 'unknown' : 'refused',
  refusal,
});

/** A write that is not tried for some ms. */
export const pausedWrite = (stored: StoredWrite, pause: number): StoredWrite => ({
  ...stored,
  notBefore: Date.now() + pause,
  pause,
});

/** The refusal for a write that refers to a create which has failed or was cancelled. */
export const neverCreated = (): Refusal =>
  fail('invalid', 'This change needs a record that was never created.', { code: 'neverCreated' }).refusal;

/** Compares two writes by the order of saving. */
export const inOrder = (a: StoredWrite, b: StoredWrite): number =>
  a.order - b.order || (a.id < b.id ? -1 : 1);

/** What a write that is done has replaced. */
export function asEarlier({ kind, edits }: Pick<Write, 'kind' | 'edits'>): EarlierWrite {
  const replaced = applyEdits(
    {},
    edits.map((edit) => ({ ...edit, value: edit.base })),
  );
  return { at: Date.now(), ...(kind !== 'create' && { replaced }) };
}
