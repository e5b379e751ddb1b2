// Takes what an input gives into the draft. An input cannot tell `null`, `''` and a missing key apart.
import { nestedId, rowsById } from '../conventions/row-ids';
import { applyEdits } from '../edits/edits';
import type { Editor } from '../engine/engine';
import { andThen } from '../paths/errors';
import { isArray, own } from '../paths/json';
import { type Path, getIn, isIndex } from '../paths/path';
import { baseOf, draftValue, queueOf } from '../store/selectors';
import { type ChangeOptions, isInsideEdit, resetPath, stageChanges, toStored } from './editing';
import { runSchema, schemaOf } from './schema';

const isEmpty = (value: unknown): boolean => value == null || value === '';

/** What a cleared path is: what it was saved as, or is about to be, if that is empty too. */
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
  return isEmpty(saved) ? saved : given;
}

/** Makes a cleared text `''`, if the schema refuses `null` there. */
async function fillText(editor: Editor, path: Path): Promise<void> {
  const { engine } = editor;
  const schema = schemaOf(editor);
  const current = (): ReturnType<typeof draftValue> => draftValue(engine.slice, editor.target);
  if (!schema) return;
  await andThen(runSchema(editor, schema, current()), ({ fills }) => {
    const isCleared =
      getIn(current(), path) === null && getIn(baseOf(engine.slice, editor.target), path) !== null;
    if (isCleared && own(fills, path.join('.')) === '') stageChanges(editor, [[path, '']]);
  });
}

/** Sets a path to what its input gives. */
export function editInput(editor: Editor, given: Path, input: unknown, options: ChangeOptions = {}): void {
  const [path, value] = toStored(editor, [given, input ?? null]);
  const isCleared = isEmpty(value) || (isArray(value) && !value.length && !options.moves);
  const stored = isCleared ? clearedValue(editor, path, value) : value;
  stageChanges(editor, [[path, stored]], options);
  // A schema that throws refuses the next save.
  if (stored === null) fillText(editor, path).catch(() => undefined);
}

/** Takes back what was half typed into an input. In an array, the saved row at its index may be another. */
export function retractInput(editor: Editor, path: Path, before: unknown): void {
  if (!isInsideEdit(editor, path)) resetPath(editor, path);
  else stageChanges(editor, [[path, isIndex(path.at(-1) ?? '') ? (before ?? null) : before]]);
}
