// Applies unsaved edits to a record. The paths of a draft's edits never overlap, so their order does not matter.
import { isAlike } from '../conventions/alike';
import { setOwn } from '../helpers/objects';
import { type Fields, equal, own } from '../json/json';
import { FILE, SECRET, editsWithout, marksIn, replaceMarks } from '../json/marks';
import { overlapping, touches } from '../json/overlapping';
import { type Path, diff, getIn, setIn, startsWith } from '../json/path';
import { withSavedIds } from './rows';

/** One changed path of a draft. */
export interface Edit {
  path: Path;
  /** The user's value. Absent where they removed the key. */
  value?: unknown;
  /** The server's value when the path was first edited. */
  base?: unknown;
  /** Set if a waiting write was showing at the path then, with the value that it showed. */
  over?: { value?: unknown };
  /** Distinguishes this edit from a later edit of the same path, even if both have the same value. */
  stamp: number;
  /** Set if the edit was sent and the server ignored it. Lists the dotted paths that were not saved. */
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

/** Combines two lists of edits. An edit in `under` is dropped if its path overlaps the path of an edit in `edits`. */
export const layOver = (under: readonly Edit[], edits: readonly Edit[]): Edit[] => [
  ...under.filter((older) => !touches(edits, older.path)),
  ...edits,
];

/** The edits without their secrets and files. Only the rest may be shown optimistically in a record. */
export const publicEdits = (edits: readonly Edit[]): Edit[] =>
  editsWithout(FILE, editsWithout(SECRET, edits));

/** An edit that notes what the `waiting` edits show of `record` at its path, if they touch it. */
export function typedOverWaiting(edit: Edit, record: Fields, waiting: readonly Edit[]): Edit {
  if (!touches(waiting, edit.path)) return edit;
  const value = getIn(applyEdits(record, waiting), edit.path);
  return { ...edit, over: value === undefined ? {} : { value } };
}

/** Whether the user had seen the values of a waiting write's `edits` when beginning an edit. */
export const isTypedOver = ({ path, over }: Edit, record: Fields, edits: readonly Edit[]): boolean =>
  over !== undefined && touches(edits, path) && equal(over.value, getIn(applyEdits(record, edits), path));

/**
 * Returns `edits` updated with some changes to the draft, where the draft is `shown` with `edits` applied. Setting a
 * `presumed` (sent but unverified) or ignored path is an edit even if the value is the same, since the server may not
 * have that value.
 */
export function stage(
  edits: readonly Edit[],
  shown: Fields,
  confirmed: Fields | undefined,
  changes: readonly Edit[],
  presumed: readonly Path[],
  waiting: readonly Edit[],
): readonly Edit[] {
  // Only these top-level fields can change, so a keystroke's cost does not depend on the rest.
  const fields = new Set(changes.map(({ path }) => path[0] as string));
  const nearby = edits.filter(({ path }) => fields.has(path[0] as string));
  const before = applyEdits(Object.fromEntries([...fields].map((name) => [name, own(shown, name)])), nearby);
  const after = applyEdits(before, changes);
  const differing = diff(before, after);
  const unsaved = [
    ...presumed.filter((path) => !touches(nearby, path)),
    ...nearby.filter((edit) => edit.ignored).map((edit) => edit.path),
  ].filter((path) => touches(changes, path) && !touches(differing, path));
  const stamp = changes.at(-1)?.stamp ?? 0;
  const staged = new Map<Path, Edit>();
  for (const changed of [...differing, ...unsaved]) {
    const outer = overlapping(nearby, changed).find((edit) => startsWith(changed, edit.path));
    const at = outer?.path ?? changed;
    const edit = makeEdit(at, getIn(after, at), outer ? outer.base : getIn(confirmed, at), stamp);
    staged.set(
      at,
      outer ? { ...edit, ...(outer.over && { over: outer.over }) } : typedOverWaiting(edit, shown, waiting),
    );
  }
  return layOver(edits, [...staged.values()]);
}

/** The edit with its `base` taken from `record`, as if the user had made the edit on that record. */
export const rebase = ({ path, value, stamp, ignored, over }: Edit, record: Fields | undefined): Edit => ({
  ...makeEdit(path, value, getIn(record, path), stamp),
  ...(ignored && { ignored }),
  ...(over && { over }),
});

/** Rebases an edit that was made while `sent` was being saved onto `saved`, the record that the server now has. */
export function rebaseOnSaved(edit: Edit, sent: Fields, saved: Fields | undefined): Edit {
  const { path, value } = edit;
  const mine = withSavedIds(value, getIn(sent, path), getIn(saved, path));
  // Replace a file that has just been saved with the server's value for it, so that it is not uploaded again.
  const asSaved = (mark: string): unknown => {
    const [at] = marksIn(FILE, sent).find(([, each]) => each === mark) ?? [];
    if (!at) return mark;
    const rowCount = [...at.slice(0, -1), 'length'];
    return getIn(saved, rowCount) === getIn(sent, rowCount) ? getIn(saved, at) : undefined;
  };
  return rebase({ ...edit, value: replaceMarks(FILE, mine, asSaved) }, saved);
}

/** Whether `edits` has an edit with the same stamp and path. */
export const includesEdit = (edits: readonly Edit[], edit: Edit): boolean =>
  overlapping(edits, edit.path).some((other) => other.stamp === edit.stamp && equal(other.path, edit.path));

/**
 * Whether the server is known to have an edit's value. An `ignored` edit has been sent before, so the server's
 * reformatted version of its value counts too.
 */
export function isSaved({ path, value, ignored }: Edit, record: Fields, presumed: readonly Path[]): boolean {
  const known = getIn(record, path);
  return (ignored ? isAlike(value, known) : equal(value, known)) && !touches(presumed, path);
}

/** The top-level fields that the edits change, each with its complete new value. */
export function changedFields(record: Fields, edits: readonly Edit[], presumed: readonly Path[]): Fields {
  const edited = applyEdits(record, edits);
  const fields = edits.filter((edit) => !isSaved(edit, record, presumed)).map(({ path }) => path.slice(0, 1));
  return Object.fromEntries(fields.map((field) => [field.join(), getIn(edited, field)]));
}

/** The edits whose path the server has changed too, by path. */
export function findConflicts(record: Fields, edits: readonly Edit[]): Record<string, Conflict> {
  const conflicts: Record<string, Conflict> = {};
  for (const { path, base, over, value: mine } of edits) {
    const theirs = getIn(record, path);
    if (![base, mine, over ? over.value : base].some((known) => equal(theirs, known)))
      setOwn(conflicts, path.join('.'), { base, theirs, mine });
  }
  return conflicts;
}

/** Whether one of `edits` sets the same path to the same value. */
export const hasSameEdit = (edits: readonly Edit[], { path, value }: Edit): boolean =>
  overlapping(edits, path).some((other) => equal(other.path, path) && equal(other.value, value));
