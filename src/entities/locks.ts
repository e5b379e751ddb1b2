// The ways to keep a save from overwriting someone else's: no lock, an ETag, or a version field.
import { type Fields, equal, isArray } from '../paths/json';
import type { Entity } from './registry';

/** How the client has learned that someone else has changed a path which is about to be saved. */
export type Discovery =
  /** Before the save's turn came. */
  | 'earlier'
  /** By the save's own load. */
  | 'justNow'
  /** The save's own load has brought a field that a list's row lacked. Nobody need have changed it. */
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
  /** Whether the lock has to be loaded again after a save. `before` is the record that the save rested on. */
  isOutdatedAfter(reply: { value: Fields; etag?: string }, before: Fields, isIncomplete: boolean): boolean;
  /** Whether a conflict keeps a save from going out. */
  blocks(conflict: UnseenConflict): boolean;
}

/** The last save wins. But an array goes out whole, so it must not undo rows that the user could not have seen. */
const NO_LOCK: Locking = {
  isOutdatedAfter: () => false,
  blocks: ({ discovery, mine }) => discovery === 'justNow' && isArray(mine),
};

// Under a lock, the stored ETag or version is up to date by now. The server would accept the save, so we refuse it.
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
