// Says what a save's reply shows of one sent path.
import { isAlike } from '../../conventions/alike';
import { looksSecret } from '../../conventions/secret-names';
import { type Fields, equal } from '../../json/json';
import { type Path, isInFields, parsePath } from '../../json/path';
import { type Check, ignoredEdit, shownAt } from '../../merging/checks';
import type { Entity } from '../registry';
import { storedPath } from '../relation';

/** What a save's reply says of one sent path. */
export type Outcome =
  /** The reply has the sent value, perhaps in the server's own format. */
  | 'saved'
  /** The reply has a different value, which the server may have derived from the sent value. */
  | 'normalised'
  /** The reply leaves the path out. */
  | 'unseen'
  /** The reply has the value from before the save. */
  | 'ignored'
  /** The entity lists the path as `unchecked`, or it looks like a secret, so it is never compared. */
  | 'unchecked';

/** Whether a reply shows a sent path. A key that was removed counts as shown if its top-level field is. */
export const showsPath = (reply: Fields, { path, value }: Check): boolean =>
  shownAt(reply, value === undefined ? path.slice(0, 1) : path) !== undefined;

/** Whether a sent path is compared with the server's value. */
export function isChecked(entity: Entity, path: Path): boolean {
  const unchecked = entity.options.unchecked?.map((name) => parsePath(storedPath(entity, name))) ?? [];
  return !isInFields(path, unchecked) && !looksSecret(path.join());
}

/** What a reply says of one sent path. */
export function classify(entity: Entity, check: Check, reply: Fields): Outcome {
  if (!isChecked(entity, check.path)) return 'unchecked';
  if (!showsPath(reply, check)) return 'unseen';
  if (ignoredEdit(check, reply)) return 'ignored';
  const shown = shownAt(reply, check.path);
  // Some servers answer with the record from before the write. If that old value happens to resemble the sent value, it
  // must not count as saved.
  const isFormer = !equal(check.value, shown) && check.former.some((each) => equal(each, shown));
  return isAlike(check.value, shown) && !isFormer ? 'saved' : 'normalised';
}
