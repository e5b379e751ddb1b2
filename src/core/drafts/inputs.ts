// Takes what an input gives into the draft. An input cannot tell `null`, `''` and a missing key apart.
import { nestedId, rowsById } from '../conventions/row-ids';
import type { Editor } from '../engine/engine';
import { andThen } from '../helpers/promises';
import { isArray, own } from '../json/json';
import { type Path, getIn, isIndex } from '../json/path';
import { applyEdits } from '../merging/edits';
import { baseOf, draftValue, queueOf } from '../slice/selectors';
import {
  type ChangeOptions,
  type PathChange,
  isInsideEdit,
  resetPath,
  stageChanges,
  toStored,
} from './editing';
import { runSchema, schemaOf } from './schema';

const isBlank = (value: unknown): boolean => value == null || value === '';

/**
 * The value to store for a cleared input. If the saved value (with pending writes) is empty too, it is reused, so that
 * typing and clearing does not turn a saved `''` into `null`.
 */
function clearedValue({ engine, target }: Editor, path: Path, given: unknown): unknown {
  const { slice } = engine;
  const sent = target.kind === 'create' ? [] : queueOf(slice, target.key).flatMap(({ edits }) => edits);
  let saved: unknown = applyEdits(baseOf(slice, target), sent);
  let draft: unknown = draftValue(slice, target);
  for (const key of path) {
    draft = own(draft, key);
    saved = (isArray(saved) ? rowsById(saved).get(nestedId(draft)) : undefined) ?? own(saved, key);
    // A new row has no saved value to go back to.
    if (saved === undefined && isIndex(key)) return given;
  }
  return isBlank(saved) ? saved : given;
}

/** Changes a cleared text from `null` to `''`, if the schema refuses `null` there. */
async function fillText(editor: Editor, path: Path): Promise<void> {
  const { engine } = editor;
  const schema = schemaOf(editor);
  const current = (): ReturnType<typeof draftValue> => draftValue(engine.slice, editor.target);
  if (!schema) return;
  await andThen(runSchema(editor, schema, current()), ({ fill }) => {
    const isCleared =
      getIn(current(), path) === null && getIn(baseOf(engine.slice, editor.target), path) !== null;
    if (isCleared && getIn(fill?.(current()), path) === '') stageChanges(editor, [[path, '']]);
  });
}

/** Sets a path to what its input gives. */
export function editInput(editor: Editor, given: Path, input: unknown, options: ChangeOptions = {}): void {
  const [first, ...others] = toStored(editor, [given, input ?? null]);
  const [path, value] = first as PathChange;
  const isCleared = isBlank(value) || (isArray(value) && !value.length && !options.moves);
  const stored = isCleared ? clearedValue(editor, path, value) : value;
  stageChanges(editor, [[path, stored], ...others], options);
  // If the schema throws, the next save reports the error.
  if (stored === null) fillText(editor, path).catch(() => undefined);
}

/**
 * Takes back a half-typed value. Inside an array it restores `before`, not the saved value, since the saved row at that
 * index may be a different row.
 */
export function retractInput(editor: Editor, path: Path, before: unknown): void {
  if (!isInsideEdit(editor, path)) resetPath(editor, path);
  else stageChanges(editor, [[path, isIndex(path.at(-1) ?? '') ? (before ?? null) : before]]);
}
