// An entry that changes a draft, and the parts of forms that show it.
import type { Engine, FormPart } from '../engine/engine';
import type { Entry } from '../engine/entry';
import { uploadsOf } from '../engine/uploads';
import { storedPath } from '../entities/relation';
import type { Target } from '../entities/target';
import type { FieldErrors } from '../paths/errors';
import { toJson } from '../paths/json';
import { type Path, parsePath } from '../paths/path';

/** An entry that changes a draft. */
export interface Editor {
  engine: Engine;
  target: Target;
  entry: Entry;
}

/** The mounted parts of a draft's forms that pass a test. */
export function partsOf({ engine, target }: Editor, test: (part: FormPart) => unknown): FormPart[] {
  const parts: FormPart[] = [];
  for (const part of engine.forms.get(target.key) ?? []) if (test(part)) parts.push(part);
  return parts;
}

/** The path that a part binds, as the store has it. */
export const pathOf = ({ target }: Editor, { name = '' }: FormPart): Path =>
  parsePath(storedPath(target.entity, name));

/** A value as a draft stores it: JSON, with a mark for each file. */
export const toDraftJson = ({ engine, target }: Editor, value: unknown, path: Path): unknown =>
  toJson(value, path, (file) => uploadsOf(target)?.hold(engine, file));

/** Why the texts of some inputs are no values, and which files are lost. The schema can see neither. */
export const problemsOf = (editor: Editor): FieldErrors => ({
  ...uploadsOf(editor.target)?.problems(editor),
  ...Object.fromEntries(
    partsOf(editor, ({ problem }) => problem).map((part) => [
      pathOf(editor, part).join('.'),
      { message: part.problem as string },
    ]),
  ),
});
