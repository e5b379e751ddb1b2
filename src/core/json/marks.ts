// Secrets and files never enter the slice. A placeholder string, called a mark, is stored in place of each, and the
// real value stays in memory.
import { isContainer } from './json';
import { type Path, setIn } from './path';

/** The prefix that tells which kind a mark is. Its first character cannot be typed on a keyboard. */
export type MarkKind = typeof SECRET | typeof FILE;

/** The prefix of a secret's mark. */
export const SECRET = '\0secret-';

/** The prefix of a file's mark. The rest of the mark includes the file's name, size and type. */
export const FILE = '\0file-';

/** A new mark or temporary id. It is random, so that it cannot clash with one in a stored slice or a bookmarked URL. */
export const uniqueText = (prefix: string): string => prefix + Math.random().toString(36).slice(2);

/** Whether a value is a mark of a kind. */
export const isMark = (kind: MarkKind, value: unknown): value is string =>
  typeof value === 'string' && value.startsWith(kind);

/** The marks of a kind in a value, each with its path. */
export function marksIn(kind: MarkKind, value: unknown, path: Path = []): [path: Path, mark: string][] {
  if (!isContainer(value)) return isMark(kind, value) ? [[path, value]] : [];
  const found: [Path, string][] = [];
  for (const key of Object.keys(value)) {
    const item = value[key];
    if (isContainer(item) || isMark(kind, item)) found.push(...marksIn(kind, item, [...path, key]));
  }
  return found;
}

/** Replaces each mark of a kind in a value. Without `replace`, the key or array row that holds the mark is removed. */
export const replaceMarks = <T>(kind: MarkKind, value: T, replace?: (mark: string) => unknown): T =>
  marksIn(kind, value).reduceRight((rest, [path, mark]) => setIn(rest, path, replace?.(mark)) as T, value);

/** Edits without the marks of a kind. */
export const editsWithout = <Edit extends { value?: unknown }>(
  kind: MarkKind,
  edits: readonly Edit[],
): Edit[] =>
  replaceMarks(
    kind,
    edits.filter(({ value }) => !isMark(kind, value)),
  );

/** The name, size and type in a file's mark, as JSON. */
export const fileDetailsIn = (mark: string): string => mark.slice(mark.indexOf('{'));
