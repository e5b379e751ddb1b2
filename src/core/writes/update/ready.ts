// Gets an update ready to send: loads what it needs of the record, and checks for conflicts.
import { nestedId } from '../../conventions/row-ids';
import type { Saving, Turn } from '../../engine/types/write';
import { fail } from '../../entities/failure';
import { type Discovery, lockOf } from '../../entities/locks';
import { sendsRecord } from '../../entities/registry';
import { type Fields, equal, isArray, isContainer, isObject, own } from '../../json/json';
import { touches } from '../../json/overlapping';
import { shownAt } from '../../merging/checks';
import { type Conflict, type Edit, findConflicts } from '../../merging/edits';
import { isLoadedAlone, presumedOf } from '../../slice/selectors';
import { loadBasis } from '../basis';
import { editedFields, editsToSend, storedAt } from '../turn';

/**
 * Whether the store lacks something that the request needs: the ETag, the version, or the rest of an object that is
 * sent whole.
 */
function lacksParts(turn: Turn): boolean {
  const { entity } = turn.target;
  const { usesEtag, versionField } = lockOf(entity);
  const known = storedAt(turn);
  if (usesEtag && !known.etag) return true;
  if (isLoadedAlone(known)) return false;
  const needed = editsToSend(turn).flatMap(({ path }) => (path.length > 1 ? path.slice(0, 1) : []));
  if (versionField) needed.push(versionField);
  return sendsRecord(entity) || needed.some((name) => own(known.value, name) === undefined);
}

/**
 * Whether a save has nested rows without ids that an earlier save may have created already. Only the earlier save's
 * read-back can tell.
 */
export function mayRepeatRows(turn: Turn): boolean {
  const presumed = presumedOf(turn.engine.slice, turn.target.key);
  const lacksId = (value: unknown): boolean =>
    isContainer(value) &&
    Object.values(value).some(
      (item) => (isArray(value) && isObject(item) && !nestedId(item)) || lacksId(item),
    );
  return editsToSend(turn).some(({ path, value }) => touches(presumed, path) && lacksId(value));
}

/**
 * Loads the record if the update sends more than plain top-level values, or uses a lock. Otherwise it returns no
 * promise, so that the update is sent at once.
 */
export function loadIfNeeded(turn: Turn): Promise<void> | undefined {
  const { entity } = turn.target;
  const { versionField = [] } = lockOf(entity);
  const sendsMore = ({ path, value }: Edit): boolean =>
    Boolean(entity.options.lock) || sendsRecord(entity) || path.length > 1 || isContainer(value);
  if (!editsToSend(turn).some(sendsMore)) return undefined;
  return loadBasis(turn, editedFields(turn).concat(versionField), lacksParts(turn));
}

function discoveryOf({ base, theirs }: Conflict, shownBefore: unknown): Discovery {
  if (equal(shownBefore, theirs)) return 'earlier';
  return base === undefined ? 'firstSight' : 'justNow';
}

/**
 * Throws if there is a conflict that the user has not seen, and the entity's lock blocks it. `before` is the record
 * as it was before this save loaded it.
 */
export function checkConflicts(turn: Turn, before: Fields, saving: Saving): void {
  const { target } = turn;
  const { seen } = saving;
  const { value: record = {} } = storedAt(turn);
  const { version } = saving.earlier(turn);
  for (const edit of editsToSend(turn)) {
    for (const [name, conflict] of Object.entries(findConflicts(record, [edit]))) {
      if (Object.hasOwn(seen, name) && equal(seen[name]?.theirs, conflict.theirs)) continue;
      const discovery = discoveryOf(conflict, shownAt(before, edit.path));
      if (lockOf(target.entity).blocks({ discovery, mine: edit.value, record, version }))
        throw fail('invalid', `Someone else has changed "${name}".`, { code: 'conflict' });
    }
  }
}
