// Lays unsaved edits over a record. Edits never overlap, so their order does not matter.
import { isAlike } from '../conventions/alike';
import { type Fields, equal, setOwn } from '../paths/json';
import { FILE, SECRET, editsWithout, marksIn, replaceMarks } from '../paths/marks';
import { type Path, diff, getIn, overlaps, setIn, startsWith, touches } from '../paths/path';
import { withSavedIds } from './rows';

/** One changed path of a draft. */
export interface Edit {
  path: Path;
  /** The user's value. Absent where they removed the key. */
  value?: unknown;
  /** The server's value when the path was first edited. */
  base?: unknown;
  /** Tells this edit from a later one of the same path, even to the same value. */
  stamp: number;
  /** It was sent, and the server has not saved these dotted paths of it. */
  ignored?: readonly string[];
}

/** A path that the user and the server both changed, to different values. */
export interface Conflict {
  /** What the server had when the user began to edit. */
  base: unknown;
  /** What the server has now. */
  theirs: unknown;
  /** What the draft has. */
  mine: unknown;
}

// JSON drops undefined values, so leaving them out keeps a stored edit equal to the live one.
const makeEdit = (path: Path, value: unknown, base: unknown, stamp: number): Edit => ({
  path,
  stamp,
  ...(value !== undefined && { value }),
  ...(base !== undefined && { base }),
});

/** The record with the edits applied. */
export function applyEdits(record: Fields, edits: readonly Edit[]): Fields {
  const copies = new Set();
  return edits.reduce((result, edit) => setIn(result, edit.path, edit.value, copies) as Fields, record);
}

/** What a record may show of some edits before the server has them. */
export const publicEdits = (edits: readonly Edit[]): Edit[] =>
  editsWithout(FILE, editsWithout(SECRET, edits));

/**
 * Adds to `edits` what setting `path` changes in the draft that they make of `shown`. Setting a `presumed` or an
 * ignored path is an edit even if it shows that value, since the server may not have it.
 */
export function stage(
  edits: readonly Edit[],
  shown: Fields,
  confirmed: Fields | undefined,
  { path, value, stamp }: Edit,
  presumed: readonly Path[],
): readonly Edit[] {
  // Only the one top-level field can change, so a keystroke's cost does not depend on the rest.
  const field = path.slice(0, 1);
  const before = applyEdits(
    setIn({}, field, getIn(shown, field)) as Fields,
    edits.filter((edit) => startsWith(edit.path, field)),
  );
  const after = setIn(before, path, value);
  const unsaved = [
    ...presumed.filter((each) => !edits.some((edit) => overlaps(edit.path, each))),
    ...edits.filter((edit) => edit.ignored).map((edit) => edit.path),
  ];
  const paths = diff(before, after);
  paths.push(...unsaved.filter((each) => overlaps(each, path) && !touches(paths, each)));
  for (const changed of paths) {
    const outer = edits.find((edit) => startsWith(changed, edit.path));
    const at = outer?.path ?? changed;
    edits = [
      ...edits.filter((edit) => !startsWith(edit.path, at)),
      makeEdit(at, getIn(after, at), outer ? outer.base : getIn(confirmed, at), stamp),
    ];
  }
  return edits;
}

/** The edit as if it had been made on `record`. */
export const rebase = ({ path, value, stamp, ignored }: Edit, record: Fields | undefined): Edit => ({
  ...makeEdit(path, value, getIn(record, path), stamp),
  ...(ignored && { ignored }),
});

/** An edit that was made while a save of `sent` was under way, as if it had been made on what the server has `saved`. */
export function rebaseOnSaved(edit: Edit, sent: Fields, saved: Fields | undefined): Edit {
  const { path, value } = edit;
  const mine = withSavedIds(value, getIn(sent, path), getIn(saved, path));
  // A file that has been saved is what the server shows in its place, and is not sent again.
  const asSaved = (mark: string): unknown => {
    const [at] = marksIn(FILE, sent).find(([, each]) => each === mark) ?? [];
    if (!at) return mark;
    const rowCount = [...at.slice(0, -1), 'length'];
    return getIn(saved, rowCount) === getIn(sent, rowCount) ? getIn(saved, at) : undefined;
  };
  return rebase({ ...edit, value: replaceMarks(FILE, mine, asSaved) }, saved);
}

/** Whether `edits` holds this very edit. */
export const includesEdit = (edits: readonly Edit[], edit: Edit): boolean =>
  edits.some((other) => other.stamp === edit.stamp && equal(other.path, edit.path));

/** Whether the server is known to have what an edit says. One that has been sent may have been normalised. */
export function isSaved({ path, value, ignored }: Edit, record: Fields, presumed: readonly Path[]): boolean {
  const known = getIn(record, path);
  return (ignored ? isAlike(value, known) : equal(value, known)) && !touches(presumed, path);
}

/** The top-level fields that the edits change, each whole. */
export function changedFields(record: Fields, edits: readonly Edit[], presumed: readonly Path[]): Fields {
  const edited = applyEdits(record, edits);
  const fields = edits.filter((edit) => !isSaved(edit, record, presumed)).map(({ path }) => path.slice(0, 1));
  return Object.fromEntries(fields.map((field) => [field.join(), getIn(edited, field)]));
}

/** The edits whose path the server has changed too, by path. */
export function findConflicts(record: Fields, edits: readonly Edit[]): Record<string, Conflict> {
  const conflicts: Record<string, Conflict> = {};
  for (const { path, base, value: mine } of edits) {
    const theirs = getIn(record, path);
    if (!equal(theirs, base) && !equal(theirs, mine))
      setOwn(conflicts, path.join('.'), { base, theirs, mine });
  }
  return conflicts;
}
