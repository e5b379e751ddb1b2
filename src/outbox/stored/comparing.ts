// Compares a write that has waited with the record as the server has it now.
import { isAlike } from '../../core/conventions/alike';
import { isBookkeeping } from '../../core/conventions/save-replies';
import { type Fields, equal, own } from '../../core/json/json';
import { type Path, getIn, setIn } from '../../core/json/path';
import { type Edit, applyEdits, rebaseOnSaved } from '../../core/merging/edits';
import { merge } from '../../core/merging/shape';
import { type StoredEdit, openEdits } from '../../persist/interface';
import type { Answer } from '../outbox';
import type { StoredWrite } from './format';

/** Whether a record differs from what the user saw of it. A list's row lacks fields, so only shared fields count. */
export const hasChanged = (seen: Fields, now: Fields): boolean =>
  Object.keys(seen).some((name) => {
    const [before, after] = [seen[name], own(now, name)];
    return (
      before !== undefined && after !== undefined && !equal(merge({ after }, { after: before }), { after })
    );
  });

/** Sorts a late update's edits: `due` have yet to be sent, and `clashing` would overwrite someone else's change. */
export function compareEdits(stored: StoredWrite, record: Fields): { due: Edit[]; clashing: Edit[] } {
  const sent = applyEdits({}, stored.sent);
  const [due, clashing]: [Edit[], Edit[]] = [[], []];
  for (const edit of openEdits(stored.edits)) {
    const [theirs, mine] = [getIn(record, edit.path), getIn(sent, edit.path)];
    // An edit of a record that was never loaded was typed over nothing.
    const isUntouched = !('base' in edit) || equal(theirs ?? null, edit.base ?? null);
    // After a try without a reply, the server may have our value in its own spelling.
    const isOurs = equal(theirs, mine) || (stored.sentAt !== undefined && isAlike(mine, theirs));
    if (isUntouched) due.push(edit);
    else if (!isOurs) clashing.push(edit);
  }
  return { due, clashing };
}

/** An edit that counts as typed over `base`. */
export const typedOver = ({ path, value }: Edit, base: unknown): StoredEdit => ({
  path,
  value,
  stamp: 0,
  ...(base === undefined ? { wasAbsent: true } : { base }),
});

/**
 * A later write of a record, once `earlier` is done. It was typed over the earlier write's values, so it now expects
 * the server's version of those. What someone else has changed meanwhile still counts as unseen.
 */
export function afterEarlier(
  later: StoredWrite,
  earlier: StoredWrite,
  { before, saved, wasRepeated }: Answer,
): StoredWrite {
  if (!saved) return later;
  const typed = applyEdits(saved, earlier.edits);
  const written = [...earlier.edits, ...earlier.sent].map(({ path }) => path);
  const sent = applyEdits(typed, earlier.sent);
  const ownAt = (path: Path): unknown =>
    getIn(wasRepeated && !isAlike(getIn(sent, path), getIn(saved, path)) ? sent : saved, path);
  const withSaved = (record: Fields, paths: readonly Path[]): Fields =>
    paths.reduce((result, path) => setIn(result, path, ownAt(path)) as Fields, record);
  // The earlier write has also moved the timestamps. Any other difference may be someone else's doing.
  const caused = Object.keys(before ? saved : {}).filter(isBookkeeping);
  const following = (record: Fields): Fields =>
    withSaved(record, [
      ...written,
      ...caused.flatMap((name) => (equal(own(record, name), own(before, name)) ? [[name]] : [])),
    ]);
  const withIds = (edit: StoredEdit): StoredEdit => ({
    ...edit,
    value: rebaseOnSaved(edit, typed, saved).value,
  });
  const rebased = (edit: StoredEdit): StoredEdit => {
    const { path, base, wasAbsent } = edit;
    const isBlind = base === undefined && !wasAbsent;
    return isBlind ? edit : typedOver(edit, getIn(following(setIn({}, path, base) as Fields), path));
  };
  return {
    ...later,
    record: following(later.record),
    edits: later.edits.map(withIds).map(rebased),
    sent: later.sent.map(withIds),
  };
}
