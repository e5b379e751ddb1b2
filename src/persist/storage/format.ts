// What is on disk. Users keep it, so a change here needs a new `FORMAT`, a migration and a fixture.
//
// The IndexedDB database "reflorp" stays at version 1, so that a new release never has to wait for an old tab. Each key
// is an array that starts with a space: the JSON of a backend's `baseUrl` and a user's id.
//
// Under `outbox:SPACE` and `outbox-rows:SPACE`, `localStorage` has what `outbox/saving/idempotency.ts` and
// `outbox/stored/overflow.ts` describe.
import type { DBSchema } from 'idb';
import { asText, own } from '../../core/json/json';
import type { Check } from '../../core/merging/checks';
import type { Edit } from '../../core/merging/edits';

/** The version of the stored values, and of the messages between tabs. */
export const FORMAT = 1;

/** The database's name, and the start of each key in Web Storage. */
export const NAME = 'reflorp';

/** What is known of a space. */
export interface SpaceRow {
  format: number;
  /** The app's `version`. */
  version: string;
}

/** A record, a list or an alias. */
export interface CacheRow {
  /** The slice's key. */
  key: string;
  /** When it was written, in ms since 1970. */
  at: number;
  /** When any tab may delete it. */
  expires: number;
  version: string;
  table: 'records' | 'lists' | 'aliases';
  /** For a record, the lists that have lately brought it. A list gets these rows with one request. */
  lists?: [space: string, key: string][];
  /** The item, as version 2 of the slice has it. */
  json: string;
}

/** One tab's draft of one record. Without `json` the draft has ended, which only the journal needs to say. */
export interface DraftRow {
  at: number;
  /** A {@link DraftContent}. */
  json?: string;
}

/** An edit. `wasAbsent` says that the record was known, and had no value at the path. */
export type StoredEdit = Edit & { wasAbsent?: true };

/** What is kept of a draft. */
export interface DraftContent {
  edits: readonly StoredEdit[];
  checks?: readonly Check[];
  version?: unknown;
}

/** The object stores. */
export interface Stores extends DBSchema {
  /**
   * By a space and `space`, `renewal`, `cache` (its revision), `drafts:TAB` (the time of that tab's latest write), `outbox`
   * (its revision) or `outbox changes`. And by the hash of a space and `logout`.
   */
  meta: { key: [string, string]; value: unknown };
  /** By space and the slice's key. */
  cache: { key: [string, string]; value: CacheRow; indexes: { expires: number; lists: [string, string] } };
  /** By space, the slice's key and a tab's id. */
  drafts: { key: [string, string, string]; value: DraftRow };
  /** By space, and a write's id or a temporary id. The values are JSON, which `outbox/stored/format.ts` describes. */
  outbox: { key: [string, string]; value: string };
}

/** The keys of one space, or those of its keys whose second part starts with `prefix`. */
export const keysIn = (space: string, prefix = ''): IDBKeyRange =>
  IDBKeyRange.bound([space, prefix], [space, prefix ? `${prefix}\uffff` : []]);

/** The value of some stored JSON, or `undefined` if it is damaged. */
export function parseStored(json: unknown): unknown {
  try {
    return JSON.parse(json as string);
  } catch {
    return undefined;
  }
}

/** The name in `localStorage` of a space's copy of the screen: `{ format, revision, rows }`, with a {@link CacheRow} for each item. */
export const screenName = (space: string): string => `screen:${space}`;

/** The space of a user, or of an app without a login. */
export const spaceOf = (baseUrl: string, id: string | null): string => JSON.stringify([baseUrl, id]);

/** What a space is made of. */
export function partsOfSpace(space: string): { baseUrl: string; id: string } {
  const parts = parseStored(space);
  return { baseUrl: asText(own(parts, '0')), id: asText(own(parts, '1')) };
}

/** Stands for a space in whatever outlives a logout, and so must not name the user. */
export function hashOf(space: string): string {
  let hash = 0;
  for (const letter of space) hash = Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193);
  return `${hash}`;
}

/** The name in `localStorage` of a backend's latest login. */
export const loginName = (baseUrl: string): string => `login:${baseUrl}`;

/** The name in `localStorage` of a space's latest logout. */
export const logoutName = (space: string): string => `logout:${hashOf(space)}`;
