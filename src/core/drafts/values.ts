// Converts between a value as it is typed and as the draft stores it.
import type { Editor } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { uploadsOf } from '../engine/uploads';
import type { FieldErrors } from '../json/errors';
import { toJson } from '../json/json';
import type { Path } from '../json/path';
import { revealSecrets, secretsOf } from '../secrets/holding';

/** A value as a draft stores it: JSON, with a mark for each file. */
export const toDraftJson = ({ engine, target }: Editor, value: unknown, path: Path): unknown =>
  toJson(value, path, (file) => uploadsOf(target)?.hold(engine, file));

/**
 * The errors that the schema cannot see: input text that could not be parsed, and files that are no longer in memory.
 */
export const problemsOf = (editor: Editor): FieldErrors => ({
  ...uploadsOf(editor.target)?.problems(editor.engine, editor.target),
  ...Object.fromEntries(
    partsOf(editor, ({ problem }) => problem).map((part) => [
      boundPath(editor, part).join('.'),
      { message: part.problem as string },
    ]),
  ),
});

/** A stored value with the real secrets and files in place of their marks. */
export function reveal<T>({ engine, target }: Editor, value: T): T {
  const typed = secretsOf(engine).size ? revealSecrets(engine, value) : value;
  return uploadsOf(target)?.reveal(engine, typed) ?? typed;
}
