// In the slice, a mark stands for each secret. What it stands for is in memory only.
import type { Edit } from './edits';
import { type Path, mapLeaves } from './path';

/** No keyboard gives the first character. */
const MARK = '\0secret-';

/** A mark that has not been used, not even in a stored slice. */
export const newMark = (): string => MARK + Math.random().toString(36).slice(2);

/** Whether a value is the mark of a secret. */
export const isMark = (value: unknown): value is string =>
  typeof value === 'string' && value.startsWith(MARK);

/** The marks in a value, each with its path. */
export function marksIn(value: unknown, path: Path = []): [path: Path, mark: string][] {
  const found: [Path, string][] = [];
  mapLeaves(
    value,
    (leaf, at) => {
      if (isMark(leaf)) found.push([at, leaf]);
      return leaf;
    },
    path,
  );
  return found;
}

/** A value without its secrets. */
const withoutMarks = <T>(value: T): T => mapLeaves(value, (leaf) => (isMark(leaf) ? undefined : leaf));

/** Edits without their secrets. */
export const publicEdits = (edits: readonly Edit[]): Edit[] =>
  edits
    .filter(({ value }) => !isMark(value))
    .map((edit) => (edit.value === undefined ? edit : { ...edit, value: withoutMarks(edit.value) }));
