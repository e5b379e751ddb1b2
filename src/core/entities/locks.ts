// The ways to keep a save from overwriting someone else's: no lock, an ETag, or a version field.
import { type Fields, equal, isArray } from '../json/json';
import type { Entity } from './registry';

/** How the client has learned that someone else has changed a path which is about to be saved. */
export type Discovery =
  /** The other change was already in the store before the save's turn came. */
  | 'earlier'
  /** The load that the save made just before sending has revealed the other change. */
  | 'justNow'
  /** That load has returned a field that a list's row lacked, so possibly nobody has changed the field. */
  | 'firstSight';

/** A conflict that the user has not seen. */
export interface UnseenConflict {
  discovery: Discovery;
  mine: unknown;
  /** The record as it is now. */
  record: Fields;
  /** The record's version at the first edit. */
  version: unknown;
}

/** One kind of lock. */
export interface Locking {
  usesEtag?: boolean;
  versionField?: string;
  /** Whether the ETag or version has to be reloaded after a save. `before` is the record that the save was based on. */
  isOutdatedAfter(reply: { value: Fields; etag?: string }, before: Fields, isIncomplete: boolean): boolean;
  /** Whether a conflict keeps a save from going out. */
  blocks(conflict: UnseenConflict): boolean;
}

/** The last save wins. But an array is sent whole, so it must not overwrite rows that the user could not have seen. */
const NO_LOCK: Locking = {
  isOutdatedAfter: () => false,
  blocks: ({ discovery, mine }) => discovery === 'justNow' && isArray(mine),
};

// By the time `blocks` is called, the stored ETag or version is already the newest. The server would accept the save
// despite the conflict, so both locks refuse it on the client.
const BY_ETAG: Locking = {
  usesEtag: true,
  isOutdatedAfter: ({ etag }, _, isIncomplete) => isIncomplete || !etag,
  blocks: () => true,
};

const byVersion = (field: string): Locking => ({
  versionField: field,
  isOutdatedAfter: ({ value }, before, isIncomplete) =>
    isIncomplete || value[field] === undefined || equal(value[field], before[field]),
  blocks: ({ discovery, record, version }) =>
    discovery !== 'firstSight' || version === undefined || !equal(version, record[field]),
});

/** An entity's lock. */
export function lockOf({ options: { lock } }: Entity): Locking {
  if (!lock) return NO_LOCK;
  return lock === 'etag' ? BY_ETAG : byVersion(lock.field);
}
