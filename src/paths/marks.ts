// In the slice, a mark stands for each secret and each file. What it stands for is in memory only.
import { isContainer } from './json';
import { type Path, setIn } from './path';

/** How the marks of one kind start. No keyboard gives the first character. */
export type MarkKind = typeof SECRET | typeof FILE;

/** The kind of a secret's mark. */
export const SECRET = '\0secret-';

/** The kind of a file's mark. It goes on with the file's name, size and type. */
export const FILE = '\0file-';

/** A mark, or a temporary id, that has not been used before: not even in a stored slice or a bookmarked URL. */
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

/** A value with something else for each mark of a kind. By default that is nothing, so its key or its row goes. */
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
