// Compares a write that has waited with the record as the server has it now.
import { isAlike } from '../../core/conventions/alike';
import { isBookkeeping } from '../../core/conventions/save-replies';
import { hasKeys } from '../../core/helpers/objects';
import { type Fields, equal, isContainer, own } from '../../core/json/json';
import { touches } from '../../core/json/overlapping';
import { type Path, getIn, setIn } from '../../core/json/path';
import { type Edit, applyEdits, isTypedOver, rebaseOnSaved } from '../../core/merging/edits';
import { merge } from '../../core/merging/shape';
import { type StoredEdit, openEdits } from '../../persist/interface';
import type { Answer } from '../outbox';
import { type StoredWrite, asEarlier } from './format';

/** Whether a record differs from what the user saw of it. A list's row lacks fields, so only shared fields count. */
export const hasChanged = (seen: Fields, now: Fields): boolean =>
  Object.keys(seen).some((name) => {
    const [before, after] = [seen[name], own(now, name)];
    return (
      before !== undefined && after !== undefined && !equal(merge({ after }, { after: before }), { after })
    );
  });

/** Whether a value holds nothing that an edit could overwrite. */
export const isBlank = (value: unknown): boolean =>
  value == null || value === '' || (isContainer(value) && !hasKeys(value));

/** Whether the user has typed an edit over the value that the server has now. */
function isUntouched(edit: Edit, theirs: unknown): boolean {
  // An edit of a record that was never loaded was typed over nothing.
  if (!('base' in edit) || (edit.base === undefined && isBlank(theirs))) return true;
  return (
    equal(theirs ?? null, edit.base ?? null) || (edit.over !== undefined && equal(theirs, edit.over.value))
  );
}

/** A late update's edits, sorted by what the server has. */
interface Compared {
  /** They have yet to be sent. */
  due: Edit[];
  /** The record has their very values. That may be a read that lags behind the user's earlier write. */
  same: Edit[];
  /** They would overwrite someone else's change. */
  clashing: Edit[];
}

/** Compares a late update's edits with a record. */
export function compareEdits(stored: StoredWrite, record: Fields): Compared {
  const sent = applyEdits({}, stored.sent);
  const compared: Compared = { due: [], same: [], clashing: [] };
  for (const edit of openEdits(stored.edits)) {
    const [theirs, mine] = [getIn(record, edit.path), getIn(sent, edit.path)];
    const hasLeft = stored.sentAt !== undefined;
    const mayLag = hasLeft ? showsReplaced(stored, record, edit.path) : stored.earlier !== undefined;
    if (isUntouched(edit, theirs)) compared.due.push(edit);
    else if (equal(theirs, mine) && mayLag) compared.same.push(edit);
    // After a try without a reply, the server may have our value in its own spelling.
    else if (!equal(theirs, mine) && !(hasLeft && isAlike(mine, theirs))) compared.clashing.push(edit);
  }
  return compared;
}

/** Whether a record has the value at `path` that the write before this one has replaced. */
export function showsReplaced({ earlier }: StoredWrite, record: Fields, path: Path): boolean {
  const replaced = getIn(earlier?.replaced, path);
  return replaced !== undefined && equal(replaced, getIn(record, path));
}

/** An edit that counts as typed over `base`. */
export const typedOver = ({ path, value, over }: Edit, base: unknown): StoredEdit => ({
  path,
  value,
  stamp: 0,
  ...(over && { over }),
  ...(base === undefined ? { wasAbsent: true } : { base }),
});

/** Whether the user knew of `earlier` when typing an edit of `later`. Two tabs may both have typed over the server's value. */
function hasSeen(later: StoredWrite, edit: StoredEdit, earlier: StoredWrite): boolean {
  if (!later.notesOver || later.tab === earlier.tab || earlier.kind === 'create') return true;
  const shown = setIn({}, edit.path, edit.over?.value) as Fields;
  return !touches(earlier.edits, edit.path) || isTypedOver(edit, shown, earlier.edits);
}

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
  // What a server fills into a new record is part of the create. After a repeat, it may be someone else's change.
  const filled = Object.keys(earlier.kind === 'create' ? saved : {}).filter(
    (name) => !wasRepeated || isBlank(saved[name]),
  );
  const written = [
    ...filled.map((name) => [name]),
    ...[...earlier.edits, ...earlier.sent].map(({ path }) => path),
  ];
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
    ...(edit.over && {
      over: { value: rebaseOnSaved({ ...edit, value: edit.over.value }, typed, saved).value },
    }),
  });
  const rebased = (edit: StoredEdit): StoredEdit => {
    const { path, base, wasAbsent } = edit;
    const isBlind = base === undefined && !wasAbsent;
    return isBlind || !hasSeen(later, edit, earlier)
      ? edit
      : typedOver(edit, getIn(following(setIn({}, path, base) as Fields), path));
  };
  return {
    ...later,
    record: following(later.record),
    earlier: asEarlier(earlier),
    edits: later.edits.map(rebased).map(withIds),
    sent: later.sent.map(withIds),
  };
}
