// Converts between a value as it is typed and as the draft stores it.
import type { Editor } from '../engine/engine';
import { boundPath, partsOf } from '../engine/forms';
import { uploadsOf } from '../engine/uploads';
import type { FieldErrors } from '../paths/errors';
import { toJson } from '../paths/json';
import type { Path } from '../paths/path';
import { revealSecrets, secretsOf } from '../secrets/holding';

/** A value as a draft stores it: JSON, with a mark for each file. */
export const toDraftJson = ({ engine, target }: Editor, value: unknown, path: Path): unknown =>
  toJson(value, path, (file) => uploadsOf(target)?.hold(engine, file));

/** Why the texts of some inputs are no values, and which files are lost. The schema can see neither. */
export const problemsOf = (editor: Editor): FieldErrors => ({
  ...uploadsOf(editor.target)?.problems(editor),
  ...Object.fromEntries(
    partsOf(editor, ({ problem }) => problem).map((part) => [
      boundPath(editor, part).join('.'),
      { message: part.problem as string },
    ]),
  ),
});

/** A value as it was typed: with its secrets and its files. */
export function reveal<T>({ engine, target }: Editor, value: T): T {
  const typed = secretsOf(engine).size ? revealSecrets(engine, value) : value;
  return uploadsOf(target)?.reveal(engine, typed) ?? typed;
}
